// The entries of a keyed handle, also of keys that this page has not met. One record for each call
// of `persist` in its code stands for all the keys.
import type { Definition, Wipe } from '../core/handle/extension'
import type { Slot } from '../core/lifetime/records'
import type { Condemns } from './entry'
import { ownerOf, savedBefore } from './erasing'
import { hasExpired, headOf } from './format'
import type { Storages } from './storages'
import type { PersistStorage } from './types'

interface Family {
  definition: Definition
  storage: PersistStorage
  /** What the key of each entry begins with. */
  stem: string
  /** The longest that any of its keys has asked for. */
  maxAge: number
}

/** A keyed scope's slot is its handle's id, a colon and the key. This gives all but the id. */
export const suffixOf = (slot: Slot): string => slot.replace(/^[^:]*/, '')

const KEY_TEXT = /^:(["[{\d-]|(true|false|null|undefined|NaN|Infinity)$)/

export class KeyedEntries {
  /** By stem. */
  private readonly families = new Map<string, Family[]>()

  constructor(private readonly storages: Storages) {}

  /** A keyed scope has called `persist`. The first such call removes what has expired. */
  note(family: Family): void {
    const { definition, storage, stem, maxAge } = family
    const others = this.families.get(stem) ?? []
    const known = others.find((it) => it.definition === definition && it.storage === storage)
    if (known) return void (known.maxAge = Math.max(known.maxAge, maxAge))
    this.families.set(stem, [...others, family])
    if (maxAge === Infinity) return
    queueMicrotask(() => this.sweep(family, (text) => hasExpired(headOf(text), family.maxAge)))
  }

  /** For `reset()` and `reset(key)`: removes what was stored before the given time. */
  erase(wipe: Wipe, at: () => number): void {
    if (!('target' in wipe)) return
    const { target } = wipe
    for (const family of [...this.families.values()].flat()) {
      const { definition, storage, stem } = family
      if (target === definition) this.sweep(family, savedBefore(at()))
      else if (typeof target === 'string' && target.startsWith(`${definition.id}:`)) {
        const key = stem + suffixOf(target)
        this.storages.removeIf(storage, key, this.ownOnly(family, savedBefore(at())))
      }
    }
  }

  private sweep(family: Family, condemns: Condemns): void {
    const { storage, stem } = family
    this.storages.sweep(
      [storage],
      this.ownOnly(family, condemns),
      (key) => key.startsWith(stem) && KEY_TEXT.test(key.slice(stem.length)),
    )
  }

  private ownOnly({ definition }: Family, condemns: Condemns): Condemns {
    // A hash changes with the code, so only a name tells another handle.
    const nameOf = (owner?: string): string | undefined => (owner?.[0] === '#' ? undefined : owner)
    const name = nameOf(ownerOf(definition))
    return (text) => (nameOf(headOf(text)?.owner) ?? name) === name && condemns(text)
  }
}
