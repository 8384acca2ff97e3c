// The plain data that is stored of live state.
import { isRef, toRaw } from 'vue'
import { isPlainObject, type Source } from '../core/view/shapes'
import { isCode } from '../core/view/state'
import { copyContainer } from '../core/view/walk'
import { serialize } from './format'

/** Code is not stored, nor are the state's own methods. Any deeper, a function is a value that cannot be stored. */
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
    if (!isPlainObject(raw)) return copyContainer(value, copies, copy) ?? raw
    onObject?.(value)
    // Reading a primitive from the raw object is faster, and `onObject` watches it anyway.
    const copyMember = (member: unknown, key: unknown): unknown =>
      typeof member === 'object' ? copy(value[key as string]) : member
    return copyContainer(raw, copies, copyMember, dataKeysOf(raw, value === state))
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
