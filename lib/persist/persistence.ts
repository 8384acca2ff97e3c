// One registry's stored keys, and what its resets do to them.
import { definitionOfScope, type Definition, type Extension, type Wipe } from '../handle/extension'
import { nextId } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import type { Run, Scope, Slot } from '../lifetime/records'
import type { Listing } from './format'
import { createKeyIndex, type KeyIndex, type Matcher, type Place } from './index-of-keys'
import { take } from './steps'
import type { Tabs } from './tabs'
import type { PersistStorage } from './types'

export const NAME = 'persistence'

/** Another tab's reset takes what this tab wrote around then, and leaves that tab's newer data. */
const CROSSING_MS = 1000

/** A key as this page knows it. It outlives the scopes that use it. */
export interface Entry extends Place {
  definition: Definition
  slot: Slot
  /** When it was claimed, as a tick of `nextId`. */
  claimedAt: number
  /** Counts its erasures. A read or write that began before one is dropped. */
  erasures: number
  /** Whether nothing has read or written it since the last one. */
  isErased?: boolean
  writtenAt?: number
  /** The live run's side. */
  live?: { read(): void; write(): unknown }
}

export interface Persistence extends Extension {
  entries: Map<string, Entry>
  index: KeyIndex
  tabs?: Tabs
  /** Holds a task back while the page is hydrating, and says whether it did. */
  afterHydration?(scope: Scope, task: () => void): boolean
  claim(run: Run, key: string, storage?: PersistStorage): Entry
  erase(matches: Matcher, keys?: Iterable<string>): unknown
  /** Tells the app of a fault. */
  report(scope: Scope | undefined, what: string, cause: unknown): void
}

/** What tells a handle in a later page load. */
const ownerOf = ({ options, composable }: Definition): string =>
  options.name ??
  '#' + [...String(composable)].reduce((sum, it) => (sum * 31 + it.charCodeAt(0)) | 0, 0)

export const isWebStorage = (storage: unknown): boolean =>
  !!globalThis.Storage && storage instanceof Storage

const nameOf = (storage: PersistStorage): Listing['storage'] =>
  !isWebStorage(storage) ? 'other' : storage === sessionStorage ? 'sessionStorage' : 'localStorage'

export function createPersistenceState(
  main: PersistStorage,
  prefix: string,
  syncLabels: readonly string[],
  report: Persistence['report'],
): Persistence {
  const entries = new Map<string, Entry>()
  const index = createKeyIndex(main, prefix, entries, (key, error) => {
    if (error) report(undefined, `could not erase '${key}'`, error)
    else self.tabs?.tell({ key })
  })

  function matcherOf(wipe: Wipe): Matcher {
    if ('target' in wipe) {
      return (_, key) =>
        [entries.get(key)?.slot, entries.get(key)?.definition].includes(wipe.target)
    }
    if ('label' in wipe) return ({ labels }) => labels.includes(wipe.label)
    return (listing, key) => {
      const known = entries.get(key)?.definition
      const isSpared = (it: string | Definition): boolean =>
        typeof it === 'string' ? listing.labels.includes(it) : ownerOf(it) === listing.owner
      return !(known ? wipe.spares(known) : [...wipe.except].some(isSpared))
    }
  }

  const self: Persistence = {
    name: NAME,
    entries,
    index,
    report,

    claim({ scope }, ownKey, storage = main) {
      const definition = definitionOfScope(scope)
      // A keyed scope's slot is its handle's id, a colon and the key.
      const key = prefix + ownKey + scope.slot.replace(/^[^:]*/, '')
      const known = entries.get(key)
      // Without hot reload, a saved file defines its handle anew.
      const isSuccessor =
        known && definition.id > known.claimedAt && definition.name === known.definition.name
      if (known && (known.live || (known.definition !== definition && !isSuccessor))) {
        const fix = process.env.NODE_ENV !== 'production' && 'Give each a key of its own.'
        fail(
          definition.name,
          `'${key}' is already stored by ${known.definition.name ?? 'another handle'}`,
          fix,
        )
      }
      const listing: Listing = {
        labels: definition.options.labels ?? [],
        owner: ownerOf(definition),
      }
      if (storage !== main) listing.storage = nameOf(storage)
      const claim = { key, storage, listing, definition, slot: scope.slot, claimedAt: nextId() }
      const entry = Object.assign(known ?? { erasures: 0 }, claim)
      entries.set(key, entry)
      return entry
    },

    erase(matches, keys = entries.keys()) {
      for (const key of keys) {
        const entry = entries.get(key)!
        if (matches(entry.listing, key)) Object.assign(entry, { isErased: true }).erasures++
      }
      index.erase(matches)
      return take(
        (function* () {
          try {
            yield index.update()
          } catch (error) {
            report(undefined, 'could not erase what a reset asked for', error)
          }
        })(),
      )
    },

    onWipe(wipe) {
      if ('isDisposal' in wipe && wipe.isDisposal) return
      const matches = matcherOf(wipe)
      const { label, isWaiting } = wipe as { label?: string; isWaiting?: boolean }
      const resetAt = self.tabs?.following.get(label)
      if (resetAt) {
        const isOurs: Matcher = (listing, key) =>
          listing.storage === 'sessionStorage' ||
          (entries.get(key)?.writtenAt ?? 0) > resetAt - CROSSING_MS
        const sessionOnly = nameOf(main) === 'sessionStorage'
        return void self.erase(
          (listing, key) => matches(listing, key) && (sessionOnly || isOurs(listing, key)),
        )
      }
      const at = Date.now()
      const erased = self.erase(matches)
      for (const synced of syncLabels) {
        if (!matches({ labels: [synced], owner: '' }, '')) continue
        const tell = (): void => self.tabs?.tell({ label: synced, at, isWaiting })
        if (erased instanceof Promise) void erased.then(tell)
        else tell()
      }
    },

    onReset: ({ run }, reset) => run.stored?.forEach((it) => it.onReset(reset)),
  }
  return self
}
