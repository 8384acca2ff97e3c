// Puts a test's `initialState` into a composable's result, before any consumer sees it.
import { isProxy, isReadonly, isRef, reactive, toRaw } from 'vue'
import { refuse } from '../core/lifetime/errors'
import { cellOf } from '../core/view/cell'
import { isPlainObject, type Source } from '../core/view/shapes'
import { isCollection, isContainer, isGroup, isStateObject } from '../core/view/state'
import { copyContainer } from '../core/view/walk'
import { writeState, type Rules } from '../core/view/write'
import { isComputed, overrideComputed } from '../core/vue/refs'

/** Puts a test's values into the members that have their names. */
export function seed(result: unknown, handle: string | undefined, values: object): void {
  const members = isRef(result) ? { value: result } : (Object(writable(result)) as Source)
  for (const [name, value] of Object.entries(values)) {
    if (!(name in members)) {
      const fix = `It has: ${Object.keys(members).join(', ')}.`
      refuse(handle, `initialState has "${name}", which the composable does not return`, fix)
    }
    if (!put(members, name, copy(value))) {
      const fix = 'Return the writable ref or a computed, or use overrides.'
      refuse(handle, `initialState cannot set "${name}", which is read-only`, fix)
    }
  }
}

/** `readonly()` keeps consumers out, and not the test. */
export const writable = (value: unknown): unknown =>
  isReadonly(value) && !isRef(value) && !cellOf(value) ? reactive(toRaw(value) as object) : value

const overDefaults: Rules = {
  take: (value, current) => merged(toRaw(current), value),
  stays: () => false,
}

/** A test also sets what no other data may: computeds, setters, plain and read-only members. */
function put(holder: Source, name: string, value: unknown): boolean {
  const wrapped = toRaw(holder)[name]
  const member = cellOf(wrapped) ? wrapped : toRaw(wrapped)
  const live = writable(holder[name])
  if (isRef(member) && isComputed(member)) {
    overrideComputed(toRaw(cellOf(member)?.source ?? member) as typeof member, value)
  } else if (isRef(member)) {
    if (isReadonly(member)) return false
    writeState(member, value, overDefaults)
  } else if (isCollection(member) && isStateObject(live)) writeState(live, value, overDefaults)
  else if (isPlainObject(value) && (isGroup(member) || isStateObject(live))) {
    return Object.entries(value).every(([key, item]) => put(live as Source, key, item))
  } else return Reflect.set(holder, name, merged(member, value))
  return true
}

/** A new object, because the default may be a constant that other tests share. */
function merged(defaults: unknown, value: unknown): unknown {
  if (!isPlainObject(defaults) || !isPlainObject(value)) return value
  const given = Object.entries(value).map(([key, item]) => [key, merged(defaults[key], item)])
  return { ...defaults, ...Object.fromEntries(given) }
}

/** So that one scope's changes reach neither the test's values nor another scope. */
function copy(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (copies.has(value)) return copies.get(value)
  if (!isContainer(value) || isProxy(value)) return value
  return copyContainer(value, copies, (item) => copy(item, copies))
}
