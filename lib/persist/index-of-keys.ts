// Where the plugin's storage cannot list its keys, this index lets a logout remove the entries of
// handles that have not loaded. Two tabs may lose each other's listing. That entry is still hidden.
import { getText } from './entry'
import { decodeIndex, encodeIndex, type Listing } from './format'
import { inTurn, type Steps } from './steps'
import type { PersistStorage } from './types'

export class KeyIndex {
  /** The changes that have not been saved: a listing, or nothing for a key that has gone. */
  private readonly changes = new Map<string, Listing | undefined>()
  /** The index as this page last saw it. */
  private listings: Map<string, Listing> | undefined

  constructor(
    private readonly storage: PersistStorage,
    private readonly key: string,
  ) {}

  get isSaved(): boolean {
    return !this.changes.size
  }

  list(key: string, listing: Listing, isNew: boolean): void {
    if (isNew || !this.listings?.has(key)) this.changes.set(key, listing)
  }

  unlist(key: string): void {
    this.changes.set(key, undefined)
  }

  /** Whether release 0.3 has marked the key as erased, and had no way to remove it. */
  *wasErased(key: string): Steps<boolean> {
    const listings = this.listings ?? (yield* this.update())
    return !!listings.get(key)?.erased
  }

  /** Saves all the changes in one write, and gives the index. */
  *update(): Steps<Map<string, Listing>> {
    return (yield inTurn(this, this.readAndSave())) as Map<string, Listing>
  }

  private *readAndSave(): Steps<Map<string, Listing>> {
    const { storage, changes } = this
    const text = (yield* getText(storage, this.key)) ?? ''
    const listings = decodeIndex(text)
    const due = [...changes]
    for (const [key, listing] of due) {
      if (listing) listings.set(key, listing)
      else listings.delete(key)
    }
    const next = due.length ? encodeIndex(listings) : text
    if (next !== text) yield next ? storage.setItem(this.key, next) : storage.removeItem(this.key)
    for (const [key, listing] of due) if (changes.get(key) === listing) changes.delete(key)
    return (this.listings = listings)
  }
}
