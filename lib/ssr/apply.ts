import { isProxy, isReadonly, isRef, isShallow, toRaw, triggerRef, type Ref } from 'vue'
import { fail } from '../core/lifetime/errors'
import { cellOf } from '../core/view/cell'
import {
  hasProperties,
  isAccessor,
  isPlainObject,
  ownValue,
  tagOf,
  type Source,
} from '../core/view/shapes'
import {
  isCollection,
  isGroup,
  isOtherStore,
  isStateObject,
  isStateRef,
  ownEntries,
} from '../core/view/state'
import { holdsCodeTest, refill } from '../core/view/walk'
import { heldBy, isMarkedRaw } from '../core/vue/refs'
import { copyObject, describeKind } from './copy'

/** What the writers of one snapshot share. */
export interface Writing {
  /** What each object of the snapshot has become, so that it is one object in every scope. */
  copies: WeakMap<object, object>
  /** Whether this is another scope's or a store's state, which the snapshot must not reach from here. */
  isOffLimits(state: unknown): boolean
}

/**
 * Replaces state with a snapshot's data. Refs, reactive objects and whatever holds a getter stay
 * the ones that the composable made. Every write is planned before the first is made, so that
 * data which points back at an object gets the live one.
 */
export class StateWriter {
  private readonly writes: (() => unknown)[] = []
  private readonly visited = new Set<unknown>()
  private readonly holdsWiring = holdsCodeTest((item, holder) =>
    isCollection(holder) ? staysHome(item) : isWiring(item),
  )

  constructor(private readonly writing: Writing) {}

  /** With `allowed`, only those members are touched. */
  write(state: unknown, data: unknown, allowed?: readonly string[]): void {
    this.planMember(state, data, allowed)
    for (const write of this.writes) write()
  }

  private enter(target: unknown): target is Source {
    if (!hasProperties(target) || this.writing.isOffLimits(target)) return false
    const isNew = !this.visited.has(toRaw(target))
    this.visited.add(toRaw(target))
    return isNew
  }

  private planMember(target: unknown, from: unknown, allowed?: readonly string[]): void {
    if (!this.enter(target)) return
    if (isRef(target)) return this.planRef(target, from)
    const reactive = isStateObject(target)
    if (reactive && hasProperties(from)) this.writing.copies.set(from, target)
    if (reactive && isCollection(target)) return this.planCollection(target, from)
    if (!isPlainObject(from)) return

    for (const key of Object.keys(from)) {
      if (key === '__proto__' || allowed?.includes(key) === false) continue
      const member = ownValue(toRaw(target), key)
      const fits = isGroup(member)
        ? isPlainObject(from[key])
        : isStateObject(member) && tagOf(member) === tagOf(from[key])
      if (fits) this.planMember(member, from[key])
      else if (reactive || isRef(member)) this.planProperty(target, key, from[key])
    }
    if (reactive) this.planRemovals(target, from, allowed)
  }

  private planRef(ref: Ref, from: unknown): void {
    if (!isStateRef(ref) || isOtherStore(ref.value)) return
    if (!this.planInPlace(ref.value, from)) this.writes.push(() => (ref.value = this.take(from)))
    else if (isShallow(ref)) this.writes.push(() => triggerRef(ref))
  }

  private planProperty(target: Source, key: string, from: unknown): void {
    if (isAccessor(toRaw(target), key)) return
    const held = ownValue(toRaw(target), key)
    if (!this.planKept(held, () => target[key], from)) {
      this.writes.push(() => (target[key] = this.take(from)))
    }
  }

  /** Whether `held` is kept and filled, instead of replaced. `read` gives it through its holder's proxy. */
  private planKept(held: unknown, read: () => unknown, from: unknown): boolean {
    if (isOtherStore(held)) return true
    if (!isRef(held) && !cellOf(held))
      return this.holdsWiring(held) && this.planInPlace(read(), from)
    if (isRef(held)) this.planMember(held, from)
    else if (!this.writing.isOffLimits(held)) return this.planInPlace(held, from)
    return true
  }

  /** Fills an object that holds getters or refs. Replacing it with a copy would lose them. */
  private planInPlace(current: unknown, from: unknown): boolean {
    const { copies } = this.writing
    const fits = hasProperties(from) && !copies.has(from) && tagOf(current) === tagOf(from)
    if (!fits || !this.holdsWiring(current) || isReadonly(current) || Object.isFrozen(current))
      return false
    if (!(isPlainObject(from) || isCollection(from)) || !this.enter(current)) return false
    copies.set(from, current)
    if (isCollection(current)) this.planCollection(current, from)
    else {
      for (const key of Object.keys(from))
        if (key !== '__proto__') this.planProperty(current, key, from[key])
      this.planRemovals(current, from)
    }
    return true
  }

  private planCollection(target: unknown, from: unknown): void {
    if (Array.isArray(target) && Array.isArray(from)) {
      from.forEach((item, index) =>
        this.planProperty(target as unknown as Source, `${index}`, item),
      )
      this.writes.push(() => (target.length = from.length))
    } else if (target instanceof Map && from instanceof Map) {
      const kept = new Map<unknown, unknown>()
      from.forEach((item, key) => {
        const held: unknown = toRaw(target).get(key)
        if (this.planKept(held, () => target.get(key), item)) kept.set(key, held)
      })
      const unsent = [...toRaw(target)].filter(([key, held]) => !from.has(key) && staysHome(held))
      this.writes.push(() => {
        target.clear()
        from.forEach((item, key) => target.set(this.take(key), kept.get(key) ?? this.take(item)))
        for (const [key, held] of unsent) target.set(key, held)
      })
    } else {
      const unsent = target instanceof Set ? [...target].filter(isOtherStore) : []
      this.writes.push(() => {
        refill(target, from, (item) => this.take(item))
        for (const held of unsent) (target as Set<unknown>).add(held)
      })
    }
  }

  private planRemovals(target: Source, from: Source, allowed?: readonly string[]): void {
    for (const [key, member] of ownEntries(target)) {
      // The server may have left the composable's wiring out on purpose.
      if (isWiring(member) || isGroup(member) || allowed?.includes(key) === false) continue
      if (!Object.hasOwn(from, key)) this.writes.push(() => delete target[key])
    }
  }

  /** A copy, so that the snapshot stays as it came. What a serialiser has revived is taken as it is. */
  private take(data: unknown): unknown {
    if (isRef(data)) return this.take(heldBy(data))
    if (!hasProperties(data)) return data
    const { copies } = this.writing
    const copy = copies.get(data) ?? copyObject(data, copies, (item) => this.take(item))
    if (!copy && isPlainObject(data)) fail('hydrate', `the snapshot holds ${describeKind(data)}`)
    return copy ?? data
  }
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
