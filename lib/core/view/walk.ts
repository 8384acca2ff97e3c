// The steps that every walk through state takes. `state.ts` says what they find.
import { isRef, toRaw } from 'vue'
import { isAccessor, isPlainObject, type Source } from './shapes'
import { isCollection, isContainer, isOtherStore } from './state'

/** Extends a key path: `a.b[2]`, or `a["odd key"]`. */
export function joinPath(path: string, key: unknown): string {
  if (typeof key === 'string' && /^[\p{L}_$][\p{L}\d_$]*$/u.test(key)) {
    return path ? `${path}.${key}` : key
  }
  if (typeof key === 'string') return `${path}[${JSON.stringify(key)}]`
  return `${path}[${Object(key) === key ? 'object' : String(key)}]`
}

/**
 * Gives an array, Map or Set the contents of another, and writes only what differs. Does nothing
 * if the two are not of one kind.
 */
export function refill(target: unknown, from: unknown): void {
  if (Array.isArray(target) && Array.isArray(from)) {
    from.forEach((item, index) => (target[index] = item))
    target.length = from.length
  } else if (target instanceof Map && from instanceof Map) {
    prune(target, from)
    from.forEach((item, key) => target.set(key, item))
  } else if (target instanceof Set && from instanceof Set) {
    prune(target, from)
    // Vue 3.5.0 would add the raw object beside its proxy.
    from.forEach((item) => target.has(item) || target.add(item))
  }
}

type Keyed = Map<unknown, unknown> | Set<unknown>

/** Deletes the keys that `from` lacks, or has in another order. */
function prune(target: Keyed, from: Keyed): void {
  const wanted = [...from.keys()].map(toRaw)
  let next = 0
  for (const key of [...toRaw(target).keys()]) {
    if (next < wanted.length && Object.is(toRaw(key), wanted[next])) next++
    else target.delete(key)
  }
}

/** What a `copyItem` returns to leave the item out. An array keeps a hole in its place. */
export const omitted: unique symbol = /* @__PURE__ */ Symbol()

export interface Copies {
  set(original: object, twin: object): unknown
}

/**
 * Copies one collection or plain object, or else returns `undefined`. The copy is in `copies`
 * before its items are copied, which keeps cycles and shared objects intact.
 */
export function copyContainer(
  value: object,
  copies: Copies,
  copyItem: (item: unknown, key: unknown) => unknown,
  keys?: string[],
): object | undefined {
  const twin = emptyLike(value)
  if (!twin) return
  copies.set(toRaw(value), twin)
  const put = (item: unknown, key: unknown): void => {
    const ownKey = twin instanceof Map ? copyItem(key, key) : key
    const copy = ownKey === omitted ? omitted : copyItem(item, key)
    if (copy === omitted) return
    if (twin instanceof Map) twin.set(ownKey, copy)
    else if (twin instanceof Set) twin.add(copy)
    else (twin as Source)[key as string] = copy
  }
  if (Array.isArray(twin)) twin.length = (value as unknown[]).length
  if (value instanceof Set) value.forEach((item) => put(item, (twin as Set<unknown>).size))
  else if (isCollection(value)) value.forEach(put)
  else for (const key of keys ?? Object.keys(value)) put((value as Source)[key], key)
  return twin
}

/** An empty collection or plain object of the same kind, if it is one. */
export function emptyLike(value: unknown): object | undefined {
  if (Array.isArray(value)) return []
  if (value instanceof Map) return new Map()
  if (value instanceof Set) return new Set()
  if (isPlainObject(value)) return Object.create(Object.getPrototypeOf(value)) as object
}

/**
 * Makes a test for data that has a getter, a ref or a store in it, at any depth, which replacing
 * the data would lose. The test remembers its answers, so make a new one after a change.
 */
export function holdsCodeTest(
  isAlsoCode?: (item: unknown, holder: object) => boolean,
): (value: unknown) => boolean {
  const answers = new Map<object, boolean>()
  return function holdsCode(value: unknown): boolean {
    const raw = toRaw(value)
    if (!isContainer(raw)) return false
    if (!answers.has(raw)) {
      answers.set(raw, false)
      const isFound = (item: unknown): boolean =>
        isRef(item) || isOtherStore(item) || isAlsoCode?.(item, raw) || holdsCode(item)
      const found = isCollection(raw)
        ? [...raw.values()].some(isFound)
        : Object.keys(raw).some((key) => isAccessor(raw, key) || isFound(raw[key]))
      answers.set(raw, found)
    }
    return answers.get(raw)!
  }
}
