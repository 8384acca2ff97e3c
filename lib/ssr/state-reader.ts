import { isProxy, isRef, isShallow, toRaw, type Ref } from 'vue'
import { refuse, warn } from '../core/lifetime/errors'
import type { Scope } from '../core/lifetime/records'
import { cellOf } from '../core/view/cell'
import { hasProperties, isAccessor, isPlainObject, type Source } from '../core/view/shapes'
import {
  isCollection,
  isGroup,
  isOtherStore,
  isStateObject,
  isStateRef,
  ownEntries,
} from '../core/view/state'
import { storeStateTest } from '../core/view/stores'
import { omitted } from '../core/view/walk'
import { holdsItsValue, isMarkedRaw } from '../core/vue/refs'
import { copyObject, describeKind } from './copy'
import { search, type Secrets } from './secrets'
import { decides, formatPath, scopesBehind, unwrapViews, withholds } from './snapshot'

/** What the readers of one snapshot share. */
export interface Reading {
  /** Each object's one copy, however many scopes reach it. */
  copies: Map<object, unknown>
  secrets: Secrets
  serializable?(value: unknown): unknown
}

/** A few are enough to lead a developer to the place. */
const MAX_DERIVED = 5

/** Turns the state of one entry into data. */
export class StateReader {
  /** Where the data has what a getter, computed or ref gave. */
  readonly derived: unknown[][] = []
  private readonly path: unknown[] = []
  private readonly isStoreState: (member: unknown) => boolean

  constructor(
    private readonly reading: Reading,
    private readonly scope: Scope,
    private readonly id?: string,
  ) {
    this.isStoreState = storeStateTest(scope)
  }

  /** The data of a ref, of a reactive object, or of the state in a plain object or tuple. */
  readMember(member: unknown, allowed?: readonly string[]): unknown {
    if (!hasProperties(member)) return omitted
    // Another scope's own member: it is for that scope to send it or not.
    if (cellOf(member) && this.relays(member).some(decides)) return omitted
    const state = unwrapViews(member) as Source
    const reactive = isStateObject(state)
    const isWhole = !this.path.length && !isProxy(state) && !isRef(state)
    if (!reactive && !isStateRef(state) && !isGroup(state) && !isWhole) return omitted
    if (this.isStoreState(member)) return omitted
    if (this.isWithheld(member) || this.relays(member).some(decides)) return omitted
    if (isRef(state) || (reactive && isCollection(state))) {
      // It has no members for a list to name.
      if (allowed) return omitted
      return isRef(state) ? this.readRef(state) : this.readData(state, true)
    }
    return this.readMembers(state, reactive, allowed)
  }

  private readMembers(state: Source, reactive: boolean, allowed?: readonly string[]): unknown {
    const { copies } = this.reading
    const raw = toRaw(state)
    if (!allowed && copies.has(raw)) return copies.get(raw)
    const data: Source = {}
    copies.set(raw, data)
    for (const [key, member] of ownEntries(state)) {
      if (allowed?.includes(key) === false || typeof member === 'function') continue
      if (key === '__proto__') this.refuse(state)
      const nested = !reactive || isRef(member) || isStateObject(member) || isGroup(member)
      const value = this.at(key, () =>
        nested ? this.readMember(member) : this.readData(member, !isShallow(state)),
      )
      if (value !== omitted) data[key] = value
    }
    return reactive || Object.keys(data).length ? data : omitted
  }

  private readRef(ref: Ref): unknown {
    return holdsItsValue(toRaw(ref))
      ? this.readData(ref.value, !isShallow(ref))
      : this.readDerived(ref.value)
  }

  /** A getter can hand a secret on as text, which has no identity. */
  private readDerived(value: unknown): unknown {
    return typeof value === 'string' && this.isWithheld(value)
      ? omitted
      : this.readData(value, true)
  }

  /** `deep` is whether it is inside deeply reactive state, where a ref reads as its value anyway. */
  readData(original: unknown, deep: boolean): unknown {
    if (!hasProperties(original) && typeof original !== 'symbol') return original
    if (isOtherStore(original) || this.isWithheld(original)) return omitted
    const real = unwrapViews(original)
    if (isRef(real)) return this.readRef(real)
    const value = toRaw(real) as Source
    const { copies, serializable } = this.reading
    if (copies.has(value)) return copies.get(value)
    if (serializable?.(value)) return this.holdsSecret(value) ? omitted : value
    const isDeep = isProxy(real) ? !isShallow(real) : deep
    const copyItem = (item: unknown, key: unknown): unknown =>
      this.at(key, () => this.readItem(value, key, item, isDeep))
    const copy = (): unknown =>
      (typeof value === 'object' && copyObject(value, copies, copyItem)) || this.refuse(value)
    return isMarkedRaw(value) ? this.ifSendable(copy) : copy()
  }

  /** `markRaw` is for a map, an editor or a client, and also for plain data that is large. */
  private ifSendable(copy: () => unknown): unknown {
    const { copies } = this.reading
    const [copied, depth, derived] = [copies.size, this.path.length, this.derived.length]
    try {
      return copy()
    } catch {
      for (const halfMade of [...copies.keys()].slice(copied)) copies.delete(halfMade)
      this.path.length = depth
      this.derived.length = derived
      return omitted
    }
  }

  private readItem(holder: Source, key: unknown, item: unknown, deep: boolean): unknown {
    const isGetter = isPlainObject(holder) && isAccessor(holder, key as string)
    const copy = isGetter ? this.readDerived(item) : this.readData(item, deep)
    if (process.env.NODE_ENV !== 'production' && copy !== omitted) {
      const readsAsData = deep && isPlainObject(holder) && isStateRef(item)
      const isDerived = isGetter || (isRef(item) && !readsAsData)
      if (isDerived && this.derived.length < MAX_DERIVED) this.derived.push(this.path.map(plainKey))
    }
    return copy
  }

  private at<T>(key: unknown, read: () => T): T {
    this.path.push(key)
    const value = read()
    this.path.pop()
    return value
  }

  private relays(value: unknown): Scope[] {
    return scopesBehind(value).filter((scope) => scope !== this.scope)
  }

  private isWithheld(value: unknown): boolean {
    const keeper =
      this.reading.secrets.keeperOf(value) ??
      // A disposed scope is no longer among the registry's.
      this.relays(value).find((scope) => scope.state === 'disposed' && withholds(scope))
    if (!keeper || keeper === this.scope) return false
    if (process.env.NODE_ENV !== 'production') {
      warn(
        this.scope.blueprint.name,
        `${this.place()} belongs to ${keeper.blueprint.name ?? 'an anonymous handle'}, which keeps it on the server, so it is not sent`,
        'Leave it out with the hydrate option, or return a copy of what may be public.',
      )
    }
    return true
  }

  private holdsSecret(value: unknown): boolean {
    const seen = new Set<unknown>()
    let found = false
    const visit = (item: unknown): boolean => {
      if (found || !hasProperties(item) || seen.has(item)) return false
      seen.add(item)
      found = this.isWithheld(item)
      return true
    }
    search([value], visit, false)
    return found
  }

  private place(): string {
    return formatPath(this.path, this.id) || 'its state'
  }

  private refuse(value: unknown): never {
    refuse(
      this.scope.blueprint.name,
      `${this.place()} is ${describeKind(value)}, which cannot be sent to the browser`,
      process.env.NODE_ENV !== 'production' &&
        'List the members to send in the hydrate option, or set it to false.',
    )
  }
}

/** A Map's key may be an object that is itself not to be sent. */
const plainKey = (key: unknown): unknown => (hasProperties(key) ? null : key)
