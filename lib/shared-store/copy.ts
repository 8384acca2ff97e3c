import { isReactive, isReadonly, isRef, isShallow, reactive, shallowReactive, toRaw } from 'vue'
import { hasProperties, isPlainObject, ownValue, tagOf, type Source } from '../core/view/shapes'
import { isCollection, isOtherStore, ownValues } from '../core/view/state'
import { isComputed, isMarkedRaw } from '../core/vue/refs'

/**
 * A deep copy of a store's `data`, so that no run or request writes to another's. What no copy
 * would be faithful to is the user's own, and stays shared: refs, `readonly` and `markRaw` objects,
 * other libraries' stores, native objects other than collections and dates, and some class instances.
 */
export function copyData<Data>(data: Data, shallow: boolean): Data {
  const copies = new Map<unknown, unknown>()

  function copy(original: unknown): unknown {
    if (!hasProperties(original) || isRef(original)) return original
    if (isReadonly(original) || isMarkedRaw(original) || isOtherStore(original)) return original
    const twin = copyRaw(toRaw(original))
    if (twin === toRaw(original)) return original
    return isReactive(original) ? (isShallow(original) ? shallowReactive : reactive)(twin) : twin
  }

  function copyRaw(value: Source): object {
    if (copies.has(value)) return copies.get(value) as object
    const twin = emptyTwin(value, shallow)
    if (!twin) return value
    copies.set(value, twin)
    if (value instanceof Map)
      value.forEach((item, key) => (twin as typeof value).set(copy(key), copy(item)))
    if (value instanceof Set) value.forEach((item) => (twin as typeof value).add(copy(item)))
    for (const key of Reflect.ownKeys(value)) {
      const descriptor = Object.getOwnPropertyDescriptor(value, key)!
      if ('value' in descriptor) descriptor.value = copy(descriptor.value)
      Object.defineProperty(twin, key, descriptor)
    }
    // Only now, so that filling it ran none of a subclass's methods.
    Object.setPrototypeOf(twin, Object.getPrototypeOf(value) as object | null)
    if (!Object.isExtensible(value)) Object.preventExtensions(twin)
    if (isConstant(value, twin)) copies.set(value, value)
    return copies.get(value) as object
  }

  return copy(data) as Data
}

/** Nothing in it can change, so it may keep its identity. */
const isConstant = (value: Source, twin: object): boolean =>
  Object.isFrozen(value) &&
  (isPlainObject(value) || Array.isArray(value)) &&
  Reflect.ownKeys(value).every((key) => ownValue(value, key) === ownValue(twin, key))

function emptyTwin(value: object, shallow: boolean): object | undefined {
  if (isPlainObject(value)) return {}
  const Native = [Array, Map, Set, Date].find((kind) => value instanceof kind)
  const isPlainNative = Object.getPrototypeOf(value) === Native?.prototype
  // A shallow store is where users keep instances that must be left alone.
  if (!isPlainNative && (shallow || !isCopyableInstance(value))) return
  if (value instanceof Date) return new Date(+value)
  if (Native) return new (Native as new () => object)()
  if (tagOf(value) === '[object Object]') return {}
}

/** A private field, or the WeakMap lookup that compilers turn one into. */
const hiddenState = /\.#|\(this[,)]/

/** An arrow function that uses `this`, or a bound function. */
const tiedFunction = /^(async\s*)?(\(|[\w$]+\s*=>)[^]*\bthis\b|^function \(\) \{\s*\[native code\]/

/** Whether plain data has, at any depth, code that would go on using the original instance. */
function holdsTiedCode(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value === 'function') return tiedFunction.test(String(value))
  if (isRef(value)) return isComputed(value)
  const raw = toRaw(value)
  if (seen.has(raw) || !(isPlainObject(raw) || isCollection(raw))) return false
  seen.add(raw)
  const items = isCollection(raw) ? [...raw.values()] : ownValues(raw)
  return items.some((item) => holdsTiedCode(item, seen))
}

/** An own function may be tied to this very instance, and no copy gets its private fields. */
function isCopyableInstance(value: object): boolean {
  const fields = ownValues(value)
  if (fields.some((it) => typeof it === 'function') || holdsTiedCode(fields, new Set()))
    return false
  let prototype = Object.getPrototypeOf(value) as object | null
  while (prototype && prototype !== Object.prototype) {
    const parts = Object.values(Object.getOwnPropertyDescriptors(prototype))
    const code = parts.flatMap(({ value, get, set }) => [value as unknown, get, set])
    if (code.some((it) => typeof it === 'function' && hiddenState.test(String(it)))) return false
    prototype = Object.getPrototypeOf(prototype) as object | null
  }
  return true
}
