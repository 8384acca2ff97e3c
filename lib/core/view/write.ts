// Writes data into live state: a snapshot, stored data, the state before a hot reload, or a test's.
import { isReadonly, isRef, isShallow, toRaw, triggerRef, type Ref } from 'vue'
import { cellOf } from './cell'
import { hasProperties, isAccessor, isPlainObject, ownValue, tagOf, type Source } from './shapes'
import { isCollection, isGroup, isOtherStore, isStateObject, isStateRef, ownEntries } from './state'
import { refill } from './walk'

/** What differs between the sources of data. */
export interface Rules {
  /** The value to put in place of `current`. If that is a ref's value, the ref comes third. */
  take(data: unknown, current?: unknown, ref?: Ref): unknown
  /** Whether a member stays if the data lacks it. In a Map or a Set, that is an item. */
  stays(member: unknown, holder: object): boolean
  /** Whether a plain object or collection is filled, because replacing it would lose code. */
  isFilled?(value: unknown): boolean
  /** Whether this state is to be left as it is. */
  isOffLimits?(state: unknown): boolean
  /** Whether the writer leaves this property alone. */
  skips?(holder: Source, key: string, data: unknown): boolean
  /** Whether the data has every member of a plain object, and not only its refs as a snapshot has. */
  isWhole?: boolean
  /** The live object that each object of the data has become. The writer adds those that it fills. */
  homes?: WeakMap<object, object>
}

/** Refs and reactive objects stay the ones that the composable made, and getters are left alone. */
export function writeState(state: unknown, data: unknown, rules: Rules): void {
  const plan = new Plan(rules)
  plan.member(state, data)
  for (const write of plan.writes) write()
}

const takesInPlace = (member: unknown, data: unknown): boolean =>
  isStateObject(member) && tagOf(member) === tagOf(data)

/** Every write is planned before the first is made, so that data which points back at an object gets the live one. */
class Plan {
  readonly writes: (() => unknown)[] = []
  private readonly visited = new Set<unknown>()

  constructor(private readonly rules: Rules) {}

  private enter(target: unknown): target is Source {
    if (!hasProperties(target) || this.rules.isOffLimits?.(target)) return false
    const isNew = !this.visited.has(toRaw(target))
    this.visited.add(toRaw(target))
    return isNew
  }

  member(target: unknown, from: unknown): void {
    if (!this.enter(target)) return
    if (isRef(target)) return this.ref(target, from)
    if (!hasProperties(from)) return
    const { homes, isWhole } = this.rules
    const isReactive = isStateObject(target)
    if (isReactive) homes?.set(from, target)
    if (isReactive && isCollection(target)) return this.collection(target, from)

    for (const [key, data] of this.entries(target, from)) {
      const member = ownValue(toRaw(target), key)
      const isGrouping = isGroup(member) && (isPlainObject(data) || isGroup(data))
      if (isWhole && isGrouping && isReactive && this.fill(target[key], data)) continue
      if (isGrouping || takesInPlace(member, data)) this.member(member, data)
      else if (isReactive || isRef(member)) this.property(target, key, data)
      else if (isWhole && isPlainObject(member)) this.member(member, data)
    }
    if (isReactive) this.removals(target, from)
  }

  private entries(target: Source, from: object): [string, unknown][] {
    return ownEntries(from).filter(
      ([key, data]) => key !== '__proto__' && !this.rules.skips?.(target, key, data),
    )
  }

  private ref(ref: Ref, from: unknown): void {
    if (!isStateRef(ref)) return
    if (!this.fill(ref.value, from))
      this.writes.push(() => (ref.value = this.rules.take(from, ref.value, ref)))
    else if (isShallow(ref)) this.writes.push(() => triggerRef(ref))
  }

  private property(target: Source, key: string, from: unknown): void {
    if (isAccessor(toRaw(target), key)) return
    const held = ownValue(toRaw(target), key)
    // An item of a list is no version of the one that had its place.
    const current = Array.isArray(target) ? undefined : held
    if (!this.keep(held, () => target[key], from)) {
      this.writes.push(() => (target[key] = this.rules.take(from, current)))
    }
  }

  /** Whether `held` is kept and filled, instead of replaced. `read` gives it through its holder's proxy. */
  private keep(held: unknown, read: () => unknown, from: unknown): boolean {
    if (isOtherStore(held)) return true
    if (!isRef(held) && !cellOf(held))
      return !!this.rules.isFilled?.(held) && this.fill(read(), from)
    if (isRef(held)) this.member(held, from)
    else if (!this.rules.isOffLimits?.(held)) return this.fill(held, from)
    return true
  }

  private fill(current: unknown, from: unknown): boolean {
    const { homes, isFilled } = this.rules
    const fits = hasProperties(from) && !homes?.has(from) && tagOf(current) === tagOf(from)
    if (!fits || !isFilled?.(current) || isReadonly(current) || Object.isFrozen(current))
      return false
    if (!(isPlainObject(from) || isCollection(from)) || !this.enter(current)) return false
    homes?.set(from, current)
    if (isCollection(current)) this.collection(current, from)
    else {
      for (const [key, data] of this.entries(current, from)) {
        const member = ownValue(toRaw(current), key)
        // Vue unwraps what is assigned, so the app put this one here itself and may still hold it.
        const isOwn = takesInPlace(member, data) && !isShallow(current) && !isOtherStore(member)
        if (isOwn && !homes?.has(data as object) && !this.rules.isOffLimits?.(member))
          this.member(member, data)
        else this.property(current, key, data)
      }
      this.removals(current, from)
    }
    return true
  }

  private collection(target: object, from: unknown): void {
    const { take, stays } = this.rules
    if (Array.isArray(target) && Array.isArray(from)) {
      this.fillSpareRows(target, from)
      from.forEach((item, index) => this.property(target as unknown as Source, `${index}`, item))
      this.writes.push(() => (target.length = from.length))
    } else if (target instanceof Map && from instanceof Map) {
      const held = new Map<unknown, unknown>(toRaw(target))
      const kept = new Set<unknown>()
      from.forEach((item, key) => {
        if (this.keep(held.get(key), () => target.get(key), item)) kept.add(key)
      })
      const unsent = [...held].filter(([key, item]) => !from.has(key) && stays(item, target))
      const entryOf = ([key, item]: [unknown, unknown]): [unknown, unknown] => [
        take(key),
        kept.has(key) ? held.get(key) : take(item),
      ]
      this.writes.push(() => refill(target, new Map([...[...from].map(entryOf), ...unsent])))
    } else if (target instanceof Set && from instanceof Set) {
      const unsent = [...target].filter((item) => stays(item, target))
      this.writes.push(() =>
        refill(target, new Set([...[...from].map((item) => take(item)), ...unsent])),
      )
    }
  }

  /**
   * A changed row may find its place taken by one that has moved. It is then written into a row that
   * nothing else needs, and so keeps that row's code.
   */
  private fillSpareRows(rows: unknown[], from: object[]): void {
    const { homes, isOffLimits } = this.rules
    if (!homes || !isOffLimits) return
    const isTaken = toRaw(rows).map((row) => hasProperties(row) && isOffLimits(row))
    const spare = [...rows.keys()].filter(
      (at) => !isTaken[at] && (at >= from.length || homes.has(from[at]!)),
    )
    let next = 0
    from.forEach((item, at) => {
      if (isTaken[at] && !homes.has(item) && next < spare.length)
        this.fill(rows[spare[next++]!], item)
    })
  }

  private removals(target: Source, from: Source): void {
    for (const [key, member] of ownEntries(target)) {
      if (Object.hasOwn(from, key) || this.rules.stays(member, target)) continue
      if (!this.rules.skips?.(target, key, undefined)) this.writes.push(() => delete target[key])
    }
  }
}
