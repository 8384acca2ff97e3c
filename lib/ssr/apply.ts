import { isProxy, isRef, toRaw } from 'vue'
import { fail } from '../core/lifetime/errors'
import { cellOf } from '../core/view/cell'
import { hasProperties, isAccessor, isPlainObject } from '../core/view/shapes'
import { isCollection, isGroup, isOtherStore, isStateRef } from '../core/view/state'
import { holdsCodeTest } from '../core/view/walk'
import { writeState } from '../core/view/write'
import { heldBy, isMarkedRaw } from '../core/vue/refs'
import { copyObject, describeKind } from './copy'

interface Writing {
  /** What each object of the snapshot has become, so that it is one object in every scope. */
  copies: WeakMap<object, object>
  /** Whether this is another scope's or a store's state, which the snapshot must not reach from here. */
  isOffLimits(state: unknown): boolean
  /** If given, only these members are touched. */
  allowed?: readonly string[]
}

/** Replaces state with a snapshot's data. */
export function applySnapshot(
  state: unknown,
  snapshot: unknown,
  { copies, isOffLimits, allowed }: Writing,
): void {
  /** A copy, so that the snapshot stays as it came. What a serialiser has revived is taken as it is. */
  function take(data: unknown): unknown {
    if (isRef(data)) return take(heldBy(data))
    if (!hasProperties(data)) return data
    const copy = copies.get(data) ?? copyObject(data, copies, take)
    if (!copy && isPlainObject(data)) fail('hydrate', `the snapshot holds ${describeKind(data)}`)
    return copy ?? data
  }

  writeState(state, snapshot, {
    take,
    isOffLimits: (it) => isOffLimits(it) || (isStateRef(it) && isOtherStore(it.value)),
    homes: copies,
    skips: (holder, key) => holder === state && allowed?.includes(key) === false,
    isFilled: holdsCodeTest((item, holder) =>
      isCollection(holder) ? staysHome(item) : isWiring(item),
    ),
    stays(member, holder) {
      if (holder instanceof Set) return isOtherStore(member)
      // The server may have left the composable's wiring out on purpose.
      return holder instanceof Map ? staysHome(member) : isWiring(member) || isGroup(member)
    },
  })
}

/** Whether the server may have left it out, so that the browser keeps its own. */
const staysHome = (value: unknown): boolean =>
  hasProperties(value) && (isOtherStore(value) || isMarkedRaw(value))

const isWiring = (value: unknown): boolean =>
  isRef(value) ||
  isProxy(value) ||
  !!cellOf(value) ||
  typeof value === 'function' ||
  staysHome(value)

/** Whether the state has a getter or a ref at the end of these keys. */
export function isDerivedAt(state: unknown, [key, ...rest]: unknown[]): boolean {
  let holder = state
  while (isRef(holder)) holder = holder.value
  if (!hasProperties(holder)) return false
  const raw = toRaw(holder)
  if (!(raw instanceof Map) && isAccessor(raw, key as string)) return true
  const item: unknown = raw instanceof Map ? raw.get(key) : raw[key as string]
  if (isRef(item) && !(rest.length && isStateRef(item))) return true
  return rest.length > 0 && isDerivedAt(item, rest)
}
