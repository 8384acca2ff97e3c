import { isProxy, isRef } from 'vue'

/** Anything that can have properties. */
export type Source = Record<PropertyKey, unknown>

export type Callable = (...args: unknown[]) => unknown

export const hasProperties = (value: unknown): value is Source =>
  typeof value === 'object' ? value !== null : typeof value === 'function'

export const isThenable = (value: unknown): value is PromiseLike<unknown> & Source =>
  hasProperties(value) && typeof value.then === 'function'

export const isAwaitMethod = (key: PropertyKey | undefined): key is 'then' | 'catch' | 'finally' =>
  key === 'then' || key === 'catch' || key === 'finally'

/**
 * Whether a composable is async. `useFetch` returns a thenable with members, which is state
 * already.
 */
export const isBareThenable = (value: unknown): value is PromiseLike<unknown> =>
  isThenable(value) && !hasMembers(value)

/** Whether it, or its class, has more than a promise does. */
function hasMembers(object: object): boolean {
  const isMember = (key: string): boolean => !isAwaitMethod(key) && key !== 'constructor'
  if (Object.getOwnPropertyNames(object).some(isMember)) return true
  const prototype = Object.getPrototypeOf(object) as object | null
  // The last of a chain is some realm's `Object.prototype`.
  const isBuiltIn =
    !prototype || prototype === Promise.prototype || !Object.getPrototypeOf(prototype)
  return !isBuiltIn && hasMembers(prototype)
}

export function isPlainObject(value: unknown): value is Source {
  if (!hasProperties(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || prototype === Object.prototype
}

/** Whether it is an array or plain object with a ref directly in it. Runs no getter. */
export const holdsRef = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.some(isRef)
    : isPlainObject(value) && Object.keys(value).some((key) => isRef(ownValue(value, key)))

/** The value of an own data property; `undefined` for a getter or an inherited one. */
export const ownValue = (source: object, key: PropertyKey): unknown =>
  Reflect.getOwnPropertyDescriptor(source, key)?.value

/** Whether reading the property, own or inherited, runs a getter. */
export const isAccessor = (source: object, key: PropertyKey): boolean =>
  !!(Object.prototype as { __lookupGetter__: Callable }).__lookupGetter__.call(source, key)

/** Whether assigning to the property, own or inherited, runs a setter. */
export const hasSetter = (source: object, key: PropertyKey): boolean =>
  !!(Object.prototype as { __lookupSetter__: Callable }).__lookupSetter__.call(source, key)

export const tagOf = (value: unknown): string => ({}).toString.call(value)

export type Shape = 'ref' | 'function' | 'array' | 'object' | undefined

/**
 * The kind of facade that a value needs. A primitive or a native object, such as a socket, gets
 * none.
 */
export function shapeOf(value: unknown): Shape {
  if (isRef(value)) return 'ref'
  if (typeof value === 'function') return 'function'
  if (Array.isArray(value)) return 'array'
  if (
    isPlainObject(value) ||
    isProxy(value) ||
    isThenable(value) ||
    tagOf(value) === '[object Object]'
  ) {
    return 'object'
  }
}
