// What state is. Snapshots, storage, hot reload, test values, the store drop-in, warnings and the
// devtools all ask here, so that they agree on a getter, a computed, a Map and another's store.
import { isProxy, isReactive, isReadonly, isRef, toRaw, type Ref } from 'vue'
import { isComputed, propertyBehind } from '../vue/refs'
import { cellOf } from './cell'
import { hasProperties, holdsRef, isAccessor, isPlainObject, ownValue, type Source } from './shapes'

/** Whether it is a ref that holds state of its own. A writable computed only derives it. */
export const isStateRef = (value: unknown): value is Ref =>
  isRef(value) && !isReadonly(value) && !isComputed(value)

/** Whether it is a reactive object that can be written to. */
export const isStateObject = (value: unknown): value is Source =>
  !isRef(value) && isReactive(value) && !isReadonly(value)

/** Whether it is a plain object or tuple that groups refs, as `useMouse()` returns. */
export const isGroup = (value: unknown): value is Source =>
  !isRef(value) && !isProxy(value) && holdsRef(value)

export const isCollection = (
  value: unknown,
): value is unknown[] | Map<unknown, unknown> | Set<unknown> =>
  Array.isArray(value) || value instanceof Map || value instanceof Set

/** Whether it is what a template ref to a component holds, which leads to the whole app. */
export const isComponent = (raw: object): boolean => '$el' in raw && '$options' in raw

/** Whether it is plain data with items in it: a collection, or an object of no class. */
export const isContainer = (value: unknown): value is Source =>
  isCollection(value) || (isPlainObject(value) && !isRef(value) && !isComponent(toRaw(value)))

/** Whether it is a ref that changes without a write: a computed, or `toRef` of a getter. */
export function isDerivedRef(value: unknown): value is Ref {
  // Asking a view would be a use of it, which starts a cleared scope.
  const cell = cellOf(value)
  if (cell) return isDerivedRef(cell.source)
  return isRef(value) && (isComputed(value) || isReadonly(toRaw(value)))
}

/** The keys of the properties that hold state, read-only or not: all but getters and computeds. */
export function stateKeysOf(object: object): string[] {
  const raw = toRaw(object)
  return Object.keys(object).filter(
    (key) => !isAccessor(raw, key) && !isDerivedRef(ownValue(raw, key)),
  )
}

/** Whether data from outside must leave a property alone: a getter, a read-only ref or a store. */
export function isCode(raw: Source, key: string): boolean {
  if (isAccessor(raw, key)) return true
  const member = raw[key]
  return isRef(member) ? !isStateRef(member) : typeof member === 'object' && isOtherStore(member)
}

/** The own properties by which a Pinia store, Pinia's root and a Vuex store are known. */
const STORE_MARKS = [
  ['$id', '_p'],
  ['_s', '_e', 'state'],
  ['_modules', 'commit', 'dispatch'],
]

/**
 * Whether it is another library's store, or a ref that `storeToRefs` or `toRef` made of one.
 * That library keeps, hydrates and reloads the store by itself.
 */
export function isOtherStore(value: unknown): boolean {
  const cell = cellOf(value)
  if (cell) return isOtherStore(cell.source)
  if (isRef(value)) return isOtherStore(propertyBehind(value)?.[0])
  const raw = toRaw(value)
  return (
    hasProperties(raw) && STORE_MARKS.some((keys) => keys.every((key) => Object.hasOwn(raw, key)))
  )
}

/** The own data properties, with refs still wrapped. Runs no getter. */
export function ownEntries(source: object): [string, unknown][] {
  const raw = toRaw(source)
  return Object.keys(raw)
    .filter((key) => 'value' in Object.getOwnPropertyDescriptor(raw, key)!)
    .map((key) => [key, ownValue(raw, key)])
}

/** The names of an instance's methods and getters. None for anything but an instance of a class. */
export function classKeysOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object) as object | null
  // The last of a chain is some realm's `Object.prototype`.
  if (!prototype || !Object.getPrototypeOf(prototype) || isCollection(object)) return []
  const own = Object.getOwnPropertyNames(prototype).filter((key) => key !== 'constructor')
  return [...classKeysOf(prototype), ...own]
}

/** What all its own properties hold, hidden ones included. Runs no getter. */
export const ownValues = (source: object): unknown[] =>
  Reflect.ownKeys(source).map((key) => ownValue(source, key))
