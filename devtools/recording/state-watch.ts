// Hears each write to a scope's state as it happens, while its writer is still on the stack. Every
// list and object has an effect of its own, so a write among 10,000 rows looks at one row.
import { effect, effectScope, isProxy, toRaw, type ReactiveEffect } from 'vue'
import { isDerivedRef } from '../../lib/core/view/state'
import { joinPath } from '../../lib/core/view/walk'
import { untracked } from '../../lib/core/vue/batch'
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
    if (value !== undefined) untracked(() => (this.root = new MembersPart(this)))
  }

  catchUp(): void {
    for (const part of [...this.behind]) if (this.behind.delete(part)) part.look()
  }

  stop(): void {
    this.root?.stop()
    this.root = undefined
  }
}

/** The scope's members, or one list or object below them. A snapshot is what it held at a time. */
abstract class Part<Snapshot = unknown> {
  protected held!: Snapshot
  /** By raw object, each with how often this part holds it. */
  private readonly children = new Map<unknown, { part: Part; times: number }>()
  private readonly effect: ReactiveEffect

  constructor(
    protected readonly watch: StateWatch,
    protected readonly container?: object,
    private readonly parent?: Part,
  ) {
    watch.size++
    this.effect = detachedEffect(
      () => (this.held = this.read()),
      () => (watch.listener.hasRoom() ? this.look() : watch.behind.add(this)),
    )
    for (const value of this.values()) this.adopt(value)
  }

  protected abstract read(): Snapshot
  protected abstract values(): unknown[]
  protected abstract labelOf(raw: unknown): string
  /** Reports what differs now, and adopts and releases the values that have come and gone. */
  protected abstract compare(before: Snapshot): void

  /** The write may come from an effect of the app, which must not come to depend on these reads. */
  look(): void {
    untracked(() => {
      // A read of a cleared scope's view would start that scope.
      if (this.watch.scope.value === undefined) return this.watch.stop()
      const before = this.held
      this.effect.run()
      this.compare(before)
    })
  }

  stop(): void {
    this.watch.size--
    this.watch.behind.delete(this)
    this.effect.stop()
    for (const { part } of this.children.values()) part.stop()
  }

  protected adopt(value: unknown): void {
    const { children, watch } = this
    const raw = toRaw(value)
    const known = children.get(raw)
    if (known) known.times++
    else if (watch.size < MAX_WATCHED && isWatchable(value) && this.mayContain(raw)) {
      const Kind = Array.isArray(value) && isProxy(value) ? ListPart : MembersPart
      children.set(raw, { part: new Kind(watch, value, this), times: 1 })
    }
  }

  protected release(value: unknown): void {
    const raw = toRaw(value)
    const child = this.children.get(raw)
    if (!child || --child.times) return
    child.part.stop()
    this.children.delete(raw)
  }

  protected report(label: string, oldValue: unknown, newValue: unknown): void {
    const [member = '', ...rest] = [...this.labels(), label]
    const path = rest.map((key) => (/^\d+$/.test(key) ? Number(key) : key)).reduce(joinPath, member)
    this.watch.listener.onWrite({ member, path, oldValue, newValue })
  }

  private mayContain(raw: unknown, depth = 0): boolean {
    if (depth >= MAX_DEPTH || toRaw(this.container) === raw) return false
    return this.parent?.mayContain(raw, depth + 1) ?? true
  }

  private labels(): string[] {
    const { parent, container } = this
    return parent ? [...parent.labels(), parent.labelOf(toRaw(container))] : []
  }
}

class MembersPart extends Part<Map<string, Held>> {
  protected read(): Map<string, Held> {
    const { container, watch } = this
    const slots = container ? contentsOf(container, MAX_WATCHED).slots : stateMembersOf(watch.scope)
    const state = slots.filter(({ ref }) => !isDerivedRef(ref))
    return new Map(state.map((slot) => [slot.label, hold(slot)]))
  }

  protected values(): unknown[] {
    return [...this.held.values()].map((it) => it.value)
  }

  protected labelOf(raw: unknown): string {
    return [...this.held].find(([, { value }]) => toRaw(value) === raw)![0]
  }

  protected compare(before: Map<string, Held>): void {
    const gone: unknown[] = []
    for (const label of new Set([...before.keys(), ...this.held.keys()])) {
      const [old, now] = [before.get(label), this.held.get(label)]
      if (!isSame(old, now)) this.report(label, copyOf(old), copyOf(now))
      if (old?.value === now?.value) continue
      this.adopt(now?.value)
      gone.push(old?.value)
    }
    // Last, so that a value that has only moved stays watched.
    for (const value of gone) this.release(value)
  }
}

/** A reactive list. A `push` onto 10,000 rows copies the raw list, and looks at one row. */
class ListPart extends Part<unknown[]> {
  protected read(): unknown[] {
    const list = this.container as unknown[]
    // Asking for the iterator is enough to depend on every item.
    list.values()
    return [...toRaw(list)]
  }

  /** As the list gives them, so that they are reactive. */
  protected values(start = 0, end = this.held.length): unknown[] {
    return Array.from({ length: end - start }, (_, at) => Reflect.get(this.container!, start + at))
  }

  protected labelOf(raw: unknown): string {
    return String(this.held.findIndex((item) => toRaw(item) === raw))
  }

  /** One change for the stretch that differs, so that a `shift` is not one for every row. */
  protected compare(before: unknown[]): void {
    const now = this.held
    const isSameAt = (a: number, b: number): boolean =>
      Object.is(before[a], now[b]) || toRaw(before[a]) === toRaw(now[b])
    let [start, oldEnd, newEnd] = [0, before.length, now.length]
    while (start < Math.min(oldEnd, newEnd) && isSameAt(start, start)) start++
    while (start < Math.min(oldEnd, newEnd) && isSameAt(oldEnd - 1, newEnd - 1)) {
      oldEnd--
      newEnd--
    }
    const [gone, added] = [before.slice(start, oldEnd), this.values(start, newEnd)]
    for (const value of added) this.adopt(value)
    for (const value of gone) this.release(value)
    if (gone.length || added.length) this.report(String(start), copyOfAll(gone), copyOfAll(added))
  }
}

/** No scope of the app collects it. Vue 3.6 takes a scheduler only as an option of `effect`. */
const detachedEffect = (task: () => void, scheduler: () => void): ReactiveEffect =>
  effectScope(true).run(() => effect(task, { scheduler }))!.effect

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

const copyOfAll = (items: unknown[]): unknown =>
  copyOf(items.length ? { value: items.length > 1 ? items : items[0] } : undefined)

function isSame(a: Held | undefined, b: Held | undefined): boolean {
  if (!a || !b) return false
  return a.copy && b.copy
    ? fingerprint(a.copy) === fingerprint(b.copy)
    : Object.is(a.value, b.value)
}
