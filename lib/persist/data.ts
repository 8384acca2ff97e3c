// The plain data that is stored of live state.
import { isRef, toRaw } from 'vue'
import { isAccessor, isPlainObject, type Source } from '../core/view/shapes'
import { isCollection, isStateRef, refill } from '../core/view/state'
import { serialize } from './serialize'

/** Getters and computeds are code, and are not stored. */
export function isCode(raw: Source, key: string): boolean {
  if (isAccessor(raw, key)) return true
  const member = raw[key]
  return isRef(member) && !isStateRef(member)
}

/** The state's own methods are code too. Any deeper, a function is a value that cannot be stored. */
export const dataKeysOf = (raw: Source, skipsFunctions: boolean): string[] =>
  Object.keys(raw).filter(
    (key) => !isCode(raw, key) && !(skipsFunctions && typeof raw[key] === 'function'),
  )

/**
 * A plain copy of the state. An effect that calls it hears of changes to refs and collections, but
 * not to the members of a plain object: `onObject` is given each of those.
 */
export function dataOf(state: object, onObject?: (object: Source) => void): unknown {
  const copies = new Map<unknown, unknown>()
  function copy(item: unknown): unknown {
    if (typeof item !== 'object' || !item) return item
    const value = item as Source
    const raw = toRaw(value)
    if (isRef(raw)) return copy(value.value)
    if (copies.has(raw)) return copies.get(raw)
    const isList = isCollection(raw)
    if (!isList && !isPlainObject(raw)) return raw
    const made = (isList ? new (raw.constructor as new () => object)() : {}) as Source
    copies.set(raw, made)
    if (isList) refill(made, value, copy)
    else {
      onObject?.(value)
      for (const key of dataKeysOf(raw, value === state)) {
        const member = raw[key]
        made[key] = typeof member === 'object' ? copy(value[key]) : member
      }
    }
    return made
  }
  return copy(state)
}

/** `theirs`, with the changes that turned `base` into `ours`. */
export function merge(theirs: unknown, base: unknown, ours: unknown): unknown {
  if (serialize(base) === serialize(ours)) return theirs
  if (![theirs, base, ours].every(isPlainObject)) return ours
  const [merged, before, after] = [{ ...(theirs as Source) }, base as Source, ours as Source]
  for (const key in { ...before, ...after }) {
    if (key in after) merged[key] = merge(merged[key], before[key], after[key])
    else delete merged[key]
  }
  return merged
}
