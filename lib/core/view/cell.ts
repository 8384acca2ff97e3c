import { isProxy, isRef, shallowRef, toRaw, triggerRef, type Ref } from 'vue'
import { atomically } from '../vue/batch'
import { isTemplateTarget } from '../vue/instance'
import { currentReader } from '../vue/readers'
import { heldBy, isComputed, isRefField, isTriggerable } from '../vue/refs'
import { rememberPlace } from './history'
import type { Mirror } from './mirror'
import {
  hasProperties,
  holdsRef,
  ownValue,
  shapeOf,
  type Callable,
  type Shape,
  type Source,
} from './shapes'
import { cellKey, sharedShell } from './shell'
import { StableRef } from './stable-ref'

/** The run, or the follower of a key, whose objects a view shows. */
export interface ViewOwner {
  /** Triggered when a reset replaces this owner. Made when an effect first reads the view. */
  replaced?: Ref
  /** Whether its source is another view, which runs the getters and notes the computeds itself. */
  readonly relays?: boolean
  /** Brings the view up to date before each use, for an owner that does so on demand. */
  refresh?(): void
  /** Calls one of the source's functions. */
  invoke(fn: Callable, self: unknown, args: unknown[], name: PropertyKey | undefined): unknown
  /** Runs one of the source's getters, setters or constructors. */
  evaluate<T>(code: () => T): T
  /** In development: told when a consumer assigns a plain value over one of the source's refs. */
  onRefReplaced?(key: PropertyKey): void
  /** In development: told before each use of the view. */
  onUse?(): void
  /** In development: told when a consumer assigns to one of the source's refs. */
  onAssign?(ref: Ref): void
  /** In development: told when a consumer reads a member that is `undefined`. */
  onMiss?(cell: Cell, key: PropertyKey): void
  /** Told of each computed before anyone reads it through a view. */
  adoptComputed?(computed: Ref): void
}

export const cellOf = (value: unknown): Cell | undefined => {
  const cell = hasProperties(value) ? (value[cellKey] as Cell | undefined) : undefined
  // Something that inherits from a facade, or answers every key, is not that facade.
  return cell && cell.facade === value ? cell : undefined
}

/** Most views are never read by an effect. This ref is kept ready for the next view that is. */
let spare: Ref | undefined

/** Makes the running effect, if there is one, run again when a reset replaces the owner. */
export function trackOwner(owner: ViewOwner): void {
  if (owner.replaced) void owner.replaced.value
  else if (currentReader((spare ??= shallowRef()))) {
    owner.replaced = spare
    spare = undefined
  }
}

export function markStale({ replaced }: ViewOwner, stale: Set<Ref>): void {
  if (replaced) stale.add(replaced)
}

/** Wakes the effects that read the old run. One batch, so that no effect sees half of each run. */
export function wake(stale: Set<Ref>): void {
  const refs = [...stale]
  stale.clear()
  atomically(() => refs.forEach(triggerRef))
}

/** The extra state of a cell whose view has been awaited. */
export interface Outcome {
  /** The view of what it resolved to. */
  awaited?: Cell
  /** The pending `await`s. */
  readonly waiters: ReadonlySet<unknown>
  /** Catches up with a new source. */
  follow(stale: Set<Ref>): void
}

/**
 * A view, or one member of a view. Consumers hold `facade`, which forwards to `source`.
 * Members get their cells when first read.
 */
export abstract class Cell {
  facade: unknown
  source!: Source
  /** What the parent has under this key. `pin` may point `source` past it, at the real object. */
  origin: unknown
  members: Map<PropertyKey, Cell> | undefined
  /** A test may put a spy over a function. The spy gets this second cell, and the first stays. */
  declare replacement?: Cell
  /** For a ref: the source in which it was last found as a plain property, which can be read at once. */
  declare holder?: Source
  declare outcome?: Outcome
  /** For a ref: whether a consumer has assigned to it. */
  declare written?: boolean
  declare protected mirror?: Mirror

  constructor(
    public owner: ViewOwner,
    source: unknown,
    readonly shape: Shape,
    readonly parent?: Cell,
    readonly key?: PropertyKey,
  ) {
    this.facade = shape ? this.createFacade(source, shape) : source
    this.pointAt(source)
  }

  protected abstract createFacade(source: unknown, shape: NonNullable<Shape>): unknown

  pointAt(source: unknown): void {
    this.source = this.origin = source as Source
    if (process.env.NODE_ENV !== 'production') {
      this.mirror?.reflect(cellOf(source)?.mirror ?? this.source)
    }
    if (this.shape !== 'ref') return
    if (StableRef.is(this.facade)) this.facade._forwardTo(source as Ref)
    noteComputed(this, source)
  }

  /**
   * Points the cell and its members at a new run's objects. Collects in `stale` the refs whose
   * readers must be woken.
   */
  retarget(owner: ViewOwner, next: Source, stale: Set<Ref>): void {
    const previous = this.source
    rememberPlace(this)
    if (owner !== this.owner) markStale(this.owner, stale)
    this.owner = owner
    if (this.shape === 'ref' && next !== previous) leaveRef(this, next as unknown as Ref, stale)
    this.pointAt(next)
    this.members?.forEach((first, key) => {
      if (!first.shape) {
        this.members!.delete(key)
        return
      }
      first.holder = undefined
      if (first.replacement && !first.replacement.shape) first.replacement = undefined
      for (const member of [first, first.replacement]) {
        if (member && member.shape === shapeOf(next[key])) {
          member.retarget(owner, next[key] as Source, stale)
        } else if (member?.shape === 'ref') stale.add(member.source as unknown as Ref)
      }
    })
    if (next !== previous) this.outcome?.follow(stale)
  }

  /**
   * What a consumer gets on reading `key`: a facade if the value can follow a reset, or else the
   * value.
   */
  present(key: PropertyKey, value: unknown): unknown {
    if (process.env.NODE_ENV !== 'production' && value === undefined) this.owner.onMiss?.(this, key)
    if (!hasProperties(value) || (this.shape === 'ref' && isRefField(key))) return value
    const first = this.members?.get(key)
    const known = first?.origin === value ? first : first?.replacement
    if (known?.origin === value) return known.facade
    // Built-in methods, such as `bind` and a tuple's iterator, must work on the facade.
    if (value === (sharedShell(this.shape!) as Source)[key] || key === 'constructor') return value
    const enclosing = cellAround(this, value)
    if (enclosing) return enclosing.facade
    // Data inside reactive state keeps its identity: `state.selected === state.list[0]`.
    const reactive = this.shape !== 'ref' && isProxy(this.source)
    const callableOrRef = typeof value === 'function' || isRef(value)
    if (reactive && (this.parent || this.shape === 'array' || !callableOrRef)) return value
    // What a getter returns is data too.
    const stable =
      callableOrRef || (ownValue(this.source, key) && (isProxy(value) || holdsRef(value)))
    return addMember(this, key, value, stable ? shapeOf(value) : undefined).facade
  }
}

export function noteComputed({ owner }: Cell, value: unknown): void {
  if (owner.relays || !isRef(value) || cellOf(value) || !isComputed(value)) return
  // It may be wrapped in `readonly`, and so may another view's ref.
  const computed = toRaw(value)
  if (!cellOf(computed)) owner.adoptComputed?.(computed)
}

function leaveRef({ source, facade, written }: Cell, next: Ref, stale: Set<Ref>): void {
  const previous = source as unknown as Ref
  // A template that reads a stable ref depends on the old real ref alone, so that ref must wake it.
  if (StableRef.is(facade) && isTriggerable(previous)) stale.add(previous)
  // Vue fills a template ref only when it renders, and the element is still there.
  if (written && isTriggerable(next) && isTemplateTarget(heldBy(previous))) {
    next.value ??= heldBy(previous)
  }
}

/** The first stable cell of a key stays, because consumers have destructured it. */
export function addMember(cell: Cell, key: PropertyKey, value: unknown, shape?: Shape): Cell {
  const member = new (cell.constructor as CellClass)(cell.owner, value, shape, cell, key)
  const first = cell.members?.get(key)
  if (first?.shape) first.replacement = member
  else (cell.members ??= new Map()).set(key, member)
  return member
}

type CellClass = new (...args: ConstructorParameters<typeof Cell>) => Cell

/** A result may contain itself. This finds the cell that already stands for the value. */
const cellAround = (cell: Cell | undefined, value: unknown): Cell | undefined =>
  !cell || cell.origin === value ? cell : cellAround(cell.parent, value)
