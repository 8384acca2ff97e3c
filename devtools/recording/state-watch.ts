// Hears each write to a scope's state as it happens, while its writer is still on the stack. Every
// list and object has an effect of its own, so a write among 10,000 rows looks at one row.
import { effectScope, isProxy, ReactiveEffect, toRaw, type ComputedRef } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { display, fingerprint, note, TIMELINE_LIMITS } from '../inspector/display'
import { holdsRefs, stateMembersOf } from '../inspector/members'
import { contentsOf, isContainer, type Slot } from '../inspector/slots'

/** For one scope: how many lists and objects are watched, and how deep. */
const MAX_WATCHED = 50_000
const MAX_DEPTH = 16

export interface Write {
  /** The first part of the path. */
  member: string
  path: string
  /** Bounded copies, as `display` makes them. */
  oldValue: unknown
  newValue: unknown
}

export interface WriteListener {
  /** Whether to look now. Otherwise the part is left for `catchUp`. */
  hasRoom(): boolean
  onWrite(write: Write): void
}

interface Held {
  value: unknown
  /** For data that is not reactive, as in a `shallowRef`: a copy, because it may change in place. */
  copy?: unknown
}

export class StateWatch {
  size = 0
  /** The parts that have changed, and have not been looked at. */
  readonly behind = new Set<Part>()
  private root: Part | undefined
  private view: unknown

  constructor(
    readonly scope: ScopeInfo,
    readonly listener: WriteListener,
  ) {
    this.followView()
  }

  /** An async scope gets its view late, and a cleared one has none. No write tells of either. */
  followView(): void {
    const { value } = this.scope
    if (this.root && value === this.view) return
    this.stop()
    this.view = value
    if (value !== undefined) this.root = new Part(this)
  }

  catchUp(): void {
    for (const part of [...this.behind]) if (this.behind.delete(part)) part.look()
  }

  stop(): void {
    this.root?.stop()
    this.root = undefined
  }
}

/** The scope's members, or one list or object below them. */
class Part {
  private held: Map<string, Held>
  private readonly children = new Map<object, Part>()
  private readonly effect: ReactiveEffect<Map<string, Held>>

  constructor(
    private readonly watch: StateWatch,
    private readonly container?: object,
    private readonly parent?: Part,
    private label = '',
  ) {
    watch.size++
    this.effect = effectScope(true).run(() => new ReactiveEffect(() => this.read()))!
    this.effect.scheduler = () => (watch.listener.hasRoom() ? this.look() : watch.behind.add(this))
    this.held = this.effect.run()
    this.updateChildren()
  }

  look(): void {
    // A read of a cleared scope's view would start that scope.
    if (this.watch.scope.value === undefined) return this.watch.stop()
    const before = this.held
    this.held = this.effect.run()
    this.updateChildren()
    if (Array.isArray(this.container))
      this.reportItems([...before.values()], [...this.held.values()])
    else this.reportMembers(before)
  }

  stop(): void {
    this.watch.size--
    this.watch.behind.delete(this)
    this.effect.stop()
    for (const child of this.children.values()) child.stop()
  }

  private read(): Map<string, Held> {
    const { container, watch } = this
    // Without slots, which a long list would pay for at each change.
    if (Array.isArray(container) && isProxy(container)) {
      return new Map(container.map((value: unknown, index) => [String(index), { value }]))
    }
    const slots = container ? contentsOf(container, MAX_WATCHED).slots : stateMembersOf(watch.scope)
    const state = slots.filter(({ ref }) => !(ref as ComputedRef | undefined)?.effect)
    return new Map(state.map((slot) => [slot.label, hold(slot)]))
  }

  private updateChildren(): void {
    const { children, watch } = this
    const gone = new Map(children)
    for (const [label, { value }] of this.held) {
      if (!isWatchable(value)) continue
      const raw = toRaw(value)
      const known = children.get(raw)
      if (known && gone.delete(raw)) known.label = label
      if (known || watch.size >= MAX_WATCHED || !this.mayContain(raw)) continue
      children.set(raw, new Part(watch, value, this, label))
    }
    for (const [raw, child] of gone) {
      child.stop()
      children.delete(raw)
    }
  }

  private mayContain(raw: object, depth = 0): boolean {
    if (depth >= MAX_DEPTH || toRaw(this.container) === raw) return false
    return this.parent?.mayContain(raw, depth + 1) ?? true
  }

  private reportMembers(before: Map<string, Held>): void {
    for (const label of new Set([...before.keys(), ...this.held.keys()])) {
      const [old, now] = [before.get(label), this.held.get(label)]
      if (!isSame(old, now)) this.report(label, copyOf(old), copyOf(now))
    }
  }

  /** One change for the stretch that differs, so that a `shift` is not one for every row. */
  private reportItems(before: Held[], now: Held[]): void {
    let start = 0
    while (start < Math.min(before.length, now.length) && isSame(before[start], now[start])) start++
    while (Math.min(before.length, now.length) > start && isSame(before.at(-1), now.at(-1))) {
      before.pop()
      now.pop()
    }
    const stretch = (items: Held[]): unknown =>
      items.length > start + 1
        ? copyOf({ value: items.slice(start).map((it) => it.value) })
        : copyOf(items[start])
    if (Math.max(before.length, now.length) > start)
      this.report(String(start), stretch(before), stretch(now))
  }

  private report(label: string, oldValue: unknown, newValue: unknown): void {
    const [member = '', ...rest] = [...this.labels(), label]
    const path = rest.reduce(joinPath, member)
    this.watch.listener.onWrite({ member, path, oldValue, newValue })
  }

  private labels(): string[] {
    return this.parent ? [...this.parent.labels(), this.label] : []
  }
}

const isWatchable = (value: unknown): value is object =>
  isContainer(value) && (isProxy(value) || holdsRefs(value))

function hold(slot: Slot): Held {
  try {
    const value = slot.read()
    const isPlainData = isContainer(value) && !isWatchable(value)
    return {
      value,
      copy: isPlainData ? display({ read: () => value }, TIMELINE_LIMITS) : undefined,
    }
  } catch {
    // The inspector shows a getter's error.
    return { value: undefined }
  }
}

const copyOf = (held: Held | undefined): unknown =>
  held ? (held.copy ?? display({ read: () => held.value }, TIMELINE_LIMITS)) : note('(none)')

function isSame(a: Held | undefined, b: Held | undefined): boolean {
  if (!a || !b) return false
  return a.copy && b.copy
    ? fingerprint(a.copy) === fingerprint(b.copy)
    : Object.is(a.value, b.value)
}

function joinPath(path: string, label: string): string {
  if (/^\d+$/.test(label)) return `${path}[${label}]`
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(label)
    ? `${path}.${label}`
    : `${path}[${JSON.stringify(label)}]`
}
