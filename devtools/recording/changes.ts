// What changed in each scope, and who changed it. State is watched only while a tool is open.
import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import { note, toText } from '../inspector/display'
import { counted } from '../names'
import type { ValueChange } from '../tab/protocol'
import { StateWatch, type Write } from './state-watch'
import { Writers, type Call } from './writers'

const PER_SCOPE = 30
const MAX_SCOPES = 2000
/** A loop may write thousands of times. The rest of a tick's changes are counted and not listed. */
const PER_TICK = 50

/** A change for the timeline. */
export interface Change extends Write {
  writer: string
}

export class Changes {
  /** How many it has recorded. */
  count = 0
  /** Set by the timeline. */
  onChange: ((scope: ScopeInfo, change: Change, call?: Call) => void) | undefined
  private readonly openTools = new Set<object>()
  private readonly watches = new Map<ScopeInfo, StateWatch>()
  private readonly unwatched = new Set<ScopeInfo>()
  private readonly lists = new Map<number, ValueChange[]>()
  private readonly writers = new Writers()
  /** This tick's changes: how many were listed, and for each scope how many were not. */
  private listed = 0
  private readonly unlisted = new Map<ScopeInfo, number>()

  constructor(private readonly liveScopes: () => ScopeInfo[]) {}

  /** The last changes of a scope, oldest first. */
  of(scopeId: number): ValueChange[] {
    return this.lists.get(scopeId) ?? []
  }

  /** A tool says whether it is open. It repeats that every so often, while it is. */
  watchFor(tool: object, isOpen: boolean): void {
    const wasWatching = !!this.openTools.size
    if (isOpen) this.openTools.add(tool)
    else this.openTools.delete(tool)
    if (!this.openTools.size) return this.clear()
    if (wasWatching) this.watches.forEach((watch) => watch.followView())
    else this.liveScopes().forEach((scope) => this.watch(scope))
  }

  /** Gives the call, if the event is one and a tool is open. */
  note(event: RegistryEvent): Call | undefined {
    if (!this.openTools.size) return
    const { scope } = event
    if (event.type === 'call') {
      this.watches.get(scope)?.followView()
      return this.writers.noteCall(event)
    }
    // At once: its first consumer may write in its setup.
    if (event.type === 'create') this.watch(scope)
    if (event.type === 'dispose') this.unwatch(scope)
    if (event.type === 'reset') this.writers.noteReset(scope)
    if (event.type !== 'create' && event.type !== 'reset') return
    // The view of a new run may be in place only after the event.
    if (this.unwatched.add(scope).size === 1) queueMicrotask(() => this.watchNew())
  }

  /** Stops watching every scope. */
  clear(): void {
    for (const scope of [...this.watches.keys(), ...this.unwatched]) this.unwatch(scope)
  }

  /** The recorder has moved to another registry. */
  restart(): void {
    this.clear()
    if (this.openTools.size) this.liveScopes().forEach((scope) => this.watch(scope))
  }

  private watchNew(): void {
    for (const scope of this.unwatched) this.watch(scope)
    this.unwatched.clear()
  }

  private watch(scope: ScopeInfo): void {
    const known = this.watches.get(scope)
    if (known) return known.followView()
    const hasRoom = (): boolean => this.listed < PER_TICK
    const onWrite = (write: Write): void => {
      if (hasRoom()) this.list(scope, write)
      else this.unlisted.set(scope, (this.unlisted.get(scope) ?? 0) + 1)
    }
    this.watches.set(scope, new StateWatch(scope, { hasRoom, onWrite }))
  }

  private unwatch(scope: ScopeInfo): void {
    this.watches.get(scope)?.stop()
    this.watches.delete(scope)
    this.unwatched.delete(scope)
  }

  private list(scope: ScopeInfo, write: Write): void {
    if (!this.listed++) queueMicrotask(() => this.endTick())
    const { text: writer, call } = this.writers.current(scope)
    if (call) call.hasWritten = true
    this.add(scope, { ...write, writer }, call)
  }

  private endTick(): void {
    if (this.listed >= PER_TICK) this.watches.forEach((watch) => watch.catchUp())
    for (const [scope, count] of this.unlisted) {
      const [oldValue, newValue] = [
        note('…'),
        note(`${counted(count, 'more change')} in the same tick`),
      ]
      this.add(scope, { member: '…', path: '…', oldValue, newValue, writer: 'not listed' })
    }
    this.unlisted.clear()
    this.listed = 0
  }

  private add(scope: ScopeInfo, change: Change, call?: Call): void {
    const { path, writer } = change
    const [oldValue, newValue] = [toText(change.oldValue), toText(change.newValue)]
    const entry = { time: Date.now(), path, oldValue, newValue, writer, callId: call?.id }
    this.lists.set(scope.id, [...this.of(scope.id), entry].slice(-PER_SCOPE))
    if (this.lists.size > MAX_SCOPES) this.lists.delete(this.lists.keys().next().value!)
    this.count++
    this.onChange?.(scope, change, call)
  }
}
