// A storage cannot list its keys, and a logout must reach those of handles that have not loaded.
import { asideKey, decodeIndex, encodeIndex, INDEX_KEY, type Listing } from './format'
import { inTurn, take, type Steps } from './steps'
import type { PersistStorage } from './types'

/** A key that this page has used. */
export interface Place {
  key: string
  storage: PersistStorage
  listing: Listing
}

export type Matcher = (listing: Listing, key: string) => unknown

type Listings = Map<string, Listing>

export interface KeyIndex {
  /** Changes the index, after it has carried out the erasures that were asked for. */
  update(change?: (listings: Listings) => unknown): unknown
  /** Asks for the keys that match to be erased by the next `update`. */
  erase(matches: Matcher): void
  /** Whether an erasure has been asked for and is not in the index yet. */
  isBehind(): boolean
}

/** Removes a key, and what was set aside for it. */
export function* remove(storage: PersistStorage, key: string): Steps {
  yield storage.removeItem(key)
  let count = 0
  while ((yield storage.getItem(asideKey(key, count + 1))) != null) count++
  // From the last, so that a failure leaves no gap.
  while (count) yield storage.removeItem(asideKey(key, count--))
}

export function createKeyIndex(
  main: PersistStorage,
  prefix: string,
  places: Map<string, Place>,
  onErased: (key: string, error?: unknown) => void,
): KeyIndex {
  const indexKey = prefix + INDEX_KEY
  const erasures: Matcher[] = []

  function* change(edit?: (listings: Listings) => unknown): Steps<unknown> {
    const text = ((yield main.getItem(indexKey)) ?? '') as string
    const listings = decodeIndex(text)
    const due = [...erasures]
    if (due.length) {
      const known = [...places].map(([key, { listing }]) => [key, listing] as const)
      for (const [key, listing] of new Map([...listings, ...known])) {
        if (due.some((matches) => matches(listing, key))) eraseKey(listings, key, listing)
      }
    }
    const result = edit?.(listings)
    const next = encodeIndex(listings)
    if (next !== text) yield next ? main.setItem(indexKey, next) : main.removeItem(indexKey)
    erasures.splice(0, due.length)
    return result
  }

  /** The mark stays until the key is gone. Whoever finds it removes the key instead of reading it. */
  function eraseKey(listings: Listings, key: string, listing: Listing): void {
    listings.set(key, { ...listing, erased: true })
    const name = listing.storage
    const storage = places.get(key)?.storage ?? (name ? name !== 'other' && globalThis[name] : main)
    if (!storage) return
    const unlist = (all: Listings): unknown =>
      // Other tabs have a session storage of their own, and need the listing still.
      all.get(key)?.erased && (name === 'sessionStorage' ? all.set(key, listing) : all.delete(key))
    take(
      (function* () {
        try {
          const removal = inTurn(storage, remove(storage, key))
          yield removal
          yield removal ? update(unlist) : unlist(listings)
          onErased(key)
        } catch (error) {
          onErased(key, error)
        }
      })(),
    )
  }

  const update: KeyIndex['update'] = (edit) => inTurn(main, change(edit))
  return { update, erase: (it) => void erasures.push(it), isBehind: () => !!erasures.length }
}
