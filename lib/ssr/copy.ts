import { isPlainObject } from '../core/view/shapes'
import { copyContainer, type Copies } from '../core/view/walk'

/** Copies one object of a kind that `devalue` serialises, or else returns `undefined`. */
export function copyObject(
  value: object,
  copies: Copies,
  copyItem: (item: unknown, key: unknown) => unknown,
): object | undefined {
  if (Object.hasOwn(value, '__proto__')) return
  // Callers look a copy up by the value that they passed, which may be a proxy.
  const set = (_: object, twin: object): unknown => copies.set(value, twin)
  const native = copyNative(value)
  if (native) set(value, native)
  return native ?? copyContainer(value, { set }, copyItem)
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
