// Between live state and the plain data that is stored.
import { isRef, toRaw } from 'vue'
import { isPlainObject, tagOf, type Source } from '../view/shapes'
import { isCollection, ownEntries, refill } from '../view/state'
import { isComputed } from '../vue/refs'
import { serialize } from './serialize'

/** Getters, computeds and functions are code, and are not stored. */
const dataKeysOf = (state: object): string[] =>
  ownEntries(state).flatMap(([key, value]) =>
    typeof value === 'function' || (isRef(value) && isComputed(value)) ? [] : key,
  )

/** A plain copy of the state. It reads every depth, so an effect that calls it hears of any change. */
export function dataOf(state: object): unknown {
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
      // Only to hear of new keys: `Object.keys` of a proxy is several times slower.
      Reflect.ownKeys(value)
      for (const key of value === state ? dataKeysOf(raw) : Object.keys(raw)) {
        made[key] = copy(value[key])
      }
    }
    return made
  }
  return copy(state)
}

/** Makes the state hold `data`. Its own refs and reactive objects stay the same ones. */
export function assign(state: object, data: unknown): void {
  const [target, from] = [state, data] as [Source, Source]
  if (isRef(state)) state.value = data
  else if (tagOf(state) !== tagOf(data)) throw new Error('It has another shape')
  else if (isCollection(state)) refill(state, data)
  else {
    const isGroup = toRaw(state) === state
    for (const key of new Set([...dataKeysOf(state), ...Object.keys(from)])) {
      if (isGroup) {
        if (Object.hasOwn(state, key)) assign(target[key] as object, from[key])
      } else if (key in from) target[key] = from[key]
      else delete target[key]
    }
  }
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
