import { isPlainObject, type Source } from '../core/view/shapes'

/** What a `copyItem` returns to leave the item out. An array keeps a hole in its place. */
export const omitted = Symbol()

/**
 * Copies one object of a kind that `devalue` serialises, or else returns `undefined`.
 * The copy is in `copies` before its items are, which keeps cycles and shared objects intact.
 */
export function copyObject(
  value: object,
  copies: { set(original: object, twin: object): unknown },
  copyItem: (item: unknown, key: unknown) => unknown,
): object | undefined {
  const remember = <T extends object>(twin: T): T => {
    copies.set(value, twin)
    return twin
  }
  const copyInto = (item: unknown, key: unknown, put: (copy: unknown) => unknown): void => {
    const copy = copyItem(item, key)
    if (copy !== omitted) put(copy)
  }

  if (Array.isArray(value)) {
    const twin = remember<unknown[]>(new Array(value.length))
    value.forEach((item, index) => copyInto(item, index, (copy) => (twin[index] = copy)))
    return twin
  }
  if (value instanceof Map) {
    const twin = remember(new Map())
    value.forEach((item, key) =>
      copyInto(key, key, (keyCopy) => copyInto(item, key, (copy) => twin.set(keyCopy, copy))),
    )
    return twin
  }
  if (value instanceof Set) {
    const twin = remember(new Set())
    value.forEach((item) => copyInto(item, twin.size, (copy) => twin.add(copy)))
    return twin
  }
  if (isPlainObject(value)) {
    if (Object.hasOwn(value, '__proto__')) return
    const twin = remember(Object.create(Object.getPrototypeOf(value)) as Source)
    for (const key of Object.keys(value)) copyInto(value[key], key, (copy) => (twin[key] = copy))
    return twin
  }
  const native = copyNative(value)
  return native && remember(native)
}

/** For an error about a value that has no copy. */
export function describeKind(value: unknown): string {
  if (typeof value !== 'object') return `a ${typeof value}`
  return isPlainObject(value)
    ? 'an object with a __proto__ key'
    : `an instance of ${value?.constructor?.name}`
}

/** The other native objects that `devalue` serialises. */
function copyNative(value: object): object | undefined {
  if (value instanceof URL) return new URL(value)
  if (value instanceof URLSearchParams) return new URLSearchParams(value)
  const cloneable = [Date, RegExp, ArrayBuffer].some((kind) => value instanceof kind)
  if (cloneable) return structuredClone(value)
  // Only the viewed bytes: the rest of a pooled buffer may hold other requests' data.
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
    const Kind = structuredClone(value).constructor as new (items: unknown) => object
    return new Kind(value)
  }
}
