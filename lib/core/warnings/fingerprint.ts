import { isRef, toRaw, type Ref } from 'vue'
import { cellOf } from '../view/cell'
import { isPlainObject, ownValue } from '../view/shapes'
import { ownValues } from '../view/state'
import { untracked } from '../vue/batch'
import { heldBy, holdsItsValue, propertyBehind } from '../vue/refs'

const MAX_VALUES = 2000

/**
 * Text that differs if the state does. It runs no getter and no computed, and leaves out
 * instances, other scopes' views and what is in `skipped`.
 */
export function fingerprint(result: unknown, skipped: Iterable<unknown> = []): string {
  const seen = new Set([...skipped].map(toRaw))
  const queue = [result]
  let text = ''
  for (const item of queue) {
    if (cellOf(item)) continue
    const value = toRaw(item)
    if (Object(value) !== value) text += `${String(value ?? '')},`
    else if (value instanceof Date) text += `${+value},`
    else if (!seen.has(value)) {
      seen.add(value)
      const contents = contentsOf(value as object)
      if (!isRef(value) && contents.length) text += `${contents.length}:`
      queue.push(...contents.slice(0, Math.max(0, MAX_VALUES - queue.length)))
    }
  }
  return text
}

/** The same for what its own computeds give, which it runs. Empty if it has none. */
export function derivedFingerprint(result: unknown): string {
  const members = isPlainObject(result) ? ownValues(toRaw(result)) : [result]
  const derived = members.filter((it) => !cellOf(it) && isRef(it) && !holdsItsValue(it)) as Ref[]
  try {
    return derived.length ? untracked(() => fingerprint(derived.map((it) => it.value))) : ''
  } catch {
    // Its readers get that error.
    return 'failed'
  }
}

function contentsOf(value: object): unknown[] {
  if (isRef(value)) {
    if (!holdsItsValue(value)) return [propertyBehind(value)?.[0]]
    // A template ref is empty at first and at last, and an element in between.
    const held = heldBy(value)
    return [typeof held !== 'object' || isData(held) ? held : undefined]
  }
  if (Array.isArray(value)) return value
  if (value instanceof Map || value instanceof Set) return [...value]
  return isData(value) ? Object.keys(value).map((key) => ownValue(value, key)) : []
}

const isData = (value: unknown): boolean =>
  [Array, Map, Set, Date].some((Kind) => value instanceof Kind) ||
  (isPlainObject(value) && !('$el' in value))
