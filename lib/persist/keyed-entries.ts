// The entries of a keyed handle, also of keys that this page has not met. One record for each call
// of `persist` in its code stands for all the keys.
import type { Definition, Wipe } from '../core/handle/extension'
import type { Condemns, Entry } from './entry'
import { ownerOf, savedBefore } from './erasing'
import { hasExpired, headOf, suffixOf } from './format'
import type { Services } from './services'
import type { PersistStorage } from './types'

interface Family {
  definition: Definition
  storage: PersistStorage
  /** What the key of each entry begins with. */
  stem: string
  /** The longest that any of its keys has asked for on this page. */
  maxAge?: number
  /** The time of its last `reset()`. */
  resetAt?: number
}

const KEY_TEXT =
  /^:(".*"|\[.*\]|\{.*\}|-?(\d[\d.e+-]*n?|Infinity)|Date\(.*\)|true|false|null|undefined|NaN)$/

export class KeyedEntries {
  /** By stem. */
  private readonly families = new Map<string, Family[]>()

  constructor(private readonly services: Services) {}

  /** A keyed scope has called `persist`. The first such call with a `maxAge` removes what has expired. */
  note(entry: Entry, stem: string, maxAge: number | undefined): void {
    const family = this.familyOf(entry, stem)
    // A slow sweep may not have come to this entry yet.
    if (family.resetAt) entry.condemn(savedBefore(family.resetAt))
    if (!maxAge) return
    if (!family.maxAge) queueMicrotask(() => this.sweep(family, (text) => isExpired(text, family)))
    family.maxAge = Math.max(family.maxAge ?? 0, maxAge)
  }

  private familyOf({ claim, storage }: Entry, stem: string): Family {
    const { definition } = claim!
    const families = this.families.get(stem) ?? []
    const known = families.find((it) => it.definition === definition && it.storage === storage)
    const family = known ?? { definition, storage, stem }
    if (!known) this.families.set(stem, [...families, family])
    return family
  }

  /** For `reset()` and `reset(key)`. */
  erase(wipe: Wipe): void {
    if (!('target' in wipe)) return
    const { erasing, generations, logouts, storages } = this.services
    const { target } = wipe
    for (const family of [...this.families.values()].flat()) {
      const { definition, storage, stem } = family
      const isOneKey = typeof target === 'string' && target.startsWith(`${definition.id}:`)
      if (target !== definition && !isOneKey) continue
      const { cascadeAt } = logouts
      const at = cascadeAt ?? generations.mark()
      const entry = isOneKey && storages.entry(storage, stem + suffixOf(target))
      if (entry) entry.condemn(ownOnly(family, savedBefore(at)))
      else family.resetAt = Math.max(family.resetAt ?? 0, at)
      const remove = (): void =>
        void (entry ? storages.purge([entry]) : this.sweep(family, savedBefore(at)))
      // A tab that follows another may have yet to see the next user's entries.
      if (cascadeAt) erasing.sweepSoon(remove)
      else remove()
    }
  }

  private sweep(family: Family, condemns: Condemns): void {
    const { storage, stem } = family
    this.services.storages.sweep(
      [storage],
      ownOnly(family, (text) => !!headOf(text) && condemns(text)),
      (key) => key.startsWith(stem) && KEY_TEXT.test(key.slice(stem.length)),
    )
  }
}

/** Keys may differ in their `maxAge`, so only an entry that states its own can be judged. */
function isExpired(text: string, { maxAge }: Family): boolean {
  const head = headOf(text)
  return hasExpired(head, Math.max(head?.maxAge ?? Infinity, maxAge!))
}

function ownOnly({ definition }: Family, condemns: Condemns): Condemns {
  // A hash changes with the code, so only a name tells another handle.
  const nameOf = (owner?: string): string | undefined => (owner?.[0] === '#' ? undefined : owner)
  const name = nameOf(ownerOf(definition))
  return (text) => (nameOf(headOf(text)?.owner) ?? name) === name && condemns(text)
}
