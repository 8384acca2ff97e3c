// Vue's kinds of ref differ only in private fields.
import { computed, isProxy, shallowRef, toRaw, triggerRef, type Ref } from 'vue'
import { untracked } from './batch'

interface RefFields {
  effect?: unknown
  fn: (...args: unknown[]) => unknown
  _value?: unknown
  _object?: object
  _key?: PropertyKey
}

type AnyRef = Ref & RefFields

export const isComputed = (ref: Ref): boolean => !!(ref as AnyRef).effect

/** Whether it is a `ref` or a `shallowRef`, whose reads and writes run nobody's code. */
export const holdsItsValue = (ref: Ref): boolean => '_rawValue' in ref

/** Whether `triggerRef` reaches all its readers: true of `ref`, `shallowRef` and `computed`. */
export const isTriggerable = (ref: Ref): boolean =>
  !isProxy(ref) && (holdsItsValue(ref) || 'effect' in ref)

/** The fields that Vue's versions set last on a `ref` or a `computed`. */
const LAST_FIELDS = ['_value', '_wrap', '__v_isReadonly', 'isSSR']

/** Whether it is a `ref` or a `computed` to which nothing has been added. */
export const isBareRef = (ref: Ref): boolean =>
  isTriggerable(ref) && LAST_FIELDS.includes(Object.keys(ref).at(-1)!)

const PUBLIC_FIELDS = ['value', 'dep', 'effect', 'fn', 'setter']

/** Whether a key of a ref is Vue's own. */
export const isRefField = (key: PropertyKey): boolean =>
  typeof key === 'string' && (key[0] === '_' || PUBLIC_FIELDS.includes(key))

/** Whether it is one of the marks that `isRef`, `toRaw` and the like look for on any object. */
export const isVueMark = (key: string): boolean => key.startsWith('__v_')

/** Whether `triggerRef` can take it. Early releases of Vue 3.5 throw for an unread property's ref. */
export const hasDep = (ref: Ref): boolean => !!(ref as { dep?: unknown }).dep

/** What a ref last held, read without running or tracking anything. */
export const heldBy = (ref: Ref): unknown => toRaw((ref as AnyRef)._value)

/** The same, as reactive as `ref.value` would give it. */
export const lastValueOf = (ref: Ref): unknown => (ref as AnyRef)._value

/** For a ref that `toRef` or `toRefs` made of a property: the object and the key. */
export function propertyBehind(ref: Ref): [object, PropertyKey] | undefined {
  const { _object, _key } = ref as AnyRef
  return _object && [_object, _key!]
}

export const getterOf = (reader: object): object => (reader as RefFields).fn

/** Makes a computed or a watcher evaluate its getter through `around`. */
export function wrapGetter(reader: object, around: (getter: () => unknown) => unknown): void {
  const { fn } = reader as RefFields
  ;(reader as RefFields).fn = (...args) => around(() => fn.apply(reader, args))
}

/** Makes a computed give `value`, and take assignments. After `undefined` it computes again. */
export function overrideComputed(computed: Ref, value: unknown): void {
  const override = shallowRef(value)
  wrapGetter(computed, (getter) => (override.value === undefined ? getter() : override.value))
  Object.assign(computed, {
    setter: (next: unknown) => (override.value = next),
    __v_isReadonly: false,
  })
  // It may have been read already. Each version of Vue needs another of these to run the new getter.
  const fields = computed as Ref & { flags: number; _dirty?: boolean }
  Object.assign(fields, { flags: fields.flags | DIRTY, _dirty: true, globalVersion: -1 })
  void computed.value
  delete fields._dirty
  triggerRef(computed)
}

const DIRTY = 16

let writeCounter: (Ref & { globalVersion?: number }) | undefined

/** A number that grows with every write to any reactive state. Vue 3.6 keeps none. */
export function countWrites(): number | undefined {
  writeCounter ??= computed(() => undefined)
  untracked(() => writeCounter!.value)
  return writeCounter.globalVersion
}

/** The mark that `isRef` reads. */
export const REF_MARK = '__v_isRef'

/** Base for a ref that forwards to another: the mark for `isRef`, and `triggerRef`'s `dep`. */
export abstract class ForwardingRef {
  /** Its one own property, so that comparing, cloning and logging reach the real ref. */
  abstract _ref: Ref
  get __v_isRef(): true {
    return true
  }
  get dep(): unknown {
    return (this._ref as { dep?: unknown }).dep
  }
}

/** Whether `markRaw` has been called on it. */
export const isMarkedRaw = (value: object): boolean => !!(value as { __v_skip?: true }).__v_skip

/** Hides the last value of a computed that is being evaluated, for as long as `task` executes. */
export function withoutCache(computed: Ref, task: () => void): void {
  const cache = computed as unknown as { _value: unknown }
  const last = cache._value
  cache._value = undefined
  try {
    task()
  } finally {
    cache._value = last
  }
}
