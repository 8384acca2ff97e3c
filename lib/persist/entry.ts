// One key in one storage. Its reads, writes and removals take turns.
import type { Definition } from '../core/handle/extension'
import type { Slot } from '../core/lifetime/records'
import { tagOf } from '../core/view/shapes'
import { asideKey, type Ownership } from './format'
import { inTurn, type Steps } from './steps'
import type { PersistStorage } from './types'

/** Says whether a reset has asked for this text to go. */
export type Condemns = (text: string) => boolean

/** The handle that has used a key on this page. */
export interface Claim extends Ownership {
  definition: Definition
  slot: Slot
  /** When it took the key, as a tick of `nextId`. */
  claimedAt: number
}

/** Some storages, such as unstorage's, parse JSON before they hand it back. */
export function* getText(storage: PersistStorage, key: string): Steps<string | null> {
  const value = yield storage.getItem(key)
  if (value === null || value === undefined) return null
  try {
    return typeof value === 'string' ? value : JSON.stringify(value)
  } catch {
    // Another library's value, in a store that takes more than text.
    return tagOf(value)
  }
}

export class Entry {
  claim: Claim | undefined
  /** Whether `purge` may have work to do. */
  isCondemned = false
  /** A removal that has not happened yet, because it failed or has been put off. */
  private condemns: Condemns | undefined

  constructor(
    readonly storage: PersistStorage,
    readonly key: string,
    private readonly onRemoved: () => void,
  ) {}

  /** Queues a test. Stored text that the test condemns then reads as absent, until `purge` removes it. */
  condemn(condemns: Condemns): void {
    this.isCondemned = true
    inTurn(this, this.addCondemnation(condemns))
  }

  // eslint-disable-next-line require-yield -- It only has to take its turn.
  private *addCondemnation(condemns: Condemns): Steps {
    const earlier = this.condemns
    this.condemns = earlier ? (text) => earlier(text) || condemns(text) : condemns
    this.isCondemned = true
  }

  *purge(): Steps {
    if (!this.condemns) return
    yield* this.removeIf(this.condemns)
    this.condemns = undefined
    this.isCondemned = false
  }

  *removeIf(condemns: Condemns): Steps {
    const text = yield* getText(this.storage, this.key)
    if (text !== null && condemns(text)) yield* this.remove()
  }

  *read(): Steps<string | null> {
    const text = yield* getText(this.storage, this.key)
    return text !== null && this.condemns?.(text) ? null : text
  }

  *write(text: string): Steps {
    yield* this.purge()
    yield this.storage.setItem(this.key, text)
  }

  /** Removes the key, and what was set aside for it. */
  *remove(): Steps {
    const { storage, key } = this
    // Counted first, because no retry comes once the key has gone.
    let count = yield* this.countAside()
    yield storage.removeItem(key)
    // A storage that fails twice refuses such keys, and so has none.
    count ??= (yield* this.countAside()) ?? 0
    // From the last, so that a failure leaves no gap.
    while (count) yield storage.removeItem(asideKey(key, count--))
    this.onRemoved()
  }

  /** Gives nothing if the storage fails. */
  private *countAside(): Steps<number | undefined> {
    try {
      let count = 0
      while ((yield* getText(this.storage, asideKey(this.key, count + 1))) !== null) count++
      return count
    } catch {
      return undefined
    }
  }

  /** Keeps a copy of text that could not be read, before a write replaces it. */
  *setAside(text: string): Steps {
    let nth = 0
    let kept: string | null
    do kept = yield* getText(this.storage, asideKey(this.key, ++nth))
    while (kept !== null && kept !== text)
    yield this.storage.setItem(asideKey(this.key, nth), text)
  }
}
