import { isProxy, isReactive, isReadonly, isRef, toRaw, type Ref } from 'vue'
import { holdsRef, ownValue, tagOf, type Source } from './shapes'
import { isComputed } from '../vue/refs'

/** Whether it is a ref that holds state of its own. A writable computed only derives it. */
export const isStateRef = (value: unknown): value is Ref =>
  isRef(value) && !isReadonly(value) && !isComputed(value)

/** Whether it is a reactive object that can be written to. */
export const isStateObject = (value: unknown): value is Source =>
  !isRef(value) && isReactive(value) && !isReadonly(value)

/** Whether it is a plain object or tuple that groups refs, as `useMouse()` returns. */
export const isGroup = (value: unknown): value is Source =>
  !isRef(value) && !isProxy(value) && holdsRef(value)

/** The own data properties, with refs still wrapped. Runs no getter. */
export function ownEntries(source: object): [string, unknown][] {
  const raw = toRaw(source)
  return Object.keys(raw)
    .filter((key) => 'value' in Object.getOwnPropertyDescriptor(raw, key)!)
    .map((key) => [key, ownValue(raw, key)])
}

/** The own data properties, and the methods of its class. Runs no getter. */
export function membersOf(raw: object): [string, unknown][] {
  const members = new Map(ownEntries(raw))
  const isInstance = !isCollection(raw) && !isRef(raw) && tagOf(raw) === tagOf({})
  // The last of a chain is some realm's `Object.prototype`.
  for (
    let at = Object.getPrototypeOf(raw);
    isInstance && at && Object.getPrototypeOf(at);
    at = Object.getPrototypeOf(at)
  ) {
    for (const key of Object.getOwnPropertyNames(at)) {
      if (key !== 'constructor' && !members.has(key)) members.set(key, ownValue(at, key))
    }
  }
  return [...members]
}

/** What all its own properties hold, hidden ones included. Runs no getter. */
export const ownValues = (source: object): unknown[] =>
  Reflect.ownKeys(source).map((key) => ownValue(source, key))

/** Whether an own property is a getter. */
export const hasGetter = (object: object, key: string): boolean =>
  !!Object.getOwnPropertyDescriptor(object, key)?.get

/** Extends a key path: `a.b[2]`, or `a["odd key"]`. */
export function joinPath(path: string, key: unknown): string {
  if (typeof key === 'string' && /^[\p{L}_$][\p{L}\d_$]*$/u.test(key)) {
    return path ? `${path}.${key}` : key
  }
  if (typeof key === 'string') return `${path}[${JSON.stringify(key)}]`
  return `${path}[${Object(key) === key ? 'object' : String(key)}]`
}

/** Replaces the contents of an array, Map or Set. Does nothing if the two are not of one kind. */
export function refill(
  target: unknown,
  from: unknown,
  convert: (item: unknown) => unknown = (item) => item,
): void {
  if (Array.isArray(target) && Array.isArray(from)) {
    from.forEach((item, index) => (target[index] = convert(item)))
    target.length = from.length
  } else if (target instanceof Map && from instanceof Map) {
    target.clear()
    from.forEach((item, key) => target.set(convert(key), convert(item)))
  } else if (target instanceof Set && from instanceof Set) {
    target.clear()
    from.forEach((item) => target.add(convert(item)))
  }
}

export const isCollection = (
  value: unknown,
): value is unknown[] | Map<unknown, unknown> | Set<unknown> =>
  Array.isArray(value) || value instanceof Map || value instanceof Set
