// While an async session reloads, the page still shows Ada, and computes her key. So the scope of
// a key waits for the scopes that the key may have come from.
import type { AnyScope } from '../../core/lifetime/both-entries'
import { asRun, componentOf } from '../../core/lifetime/holders'
import type { Blueprint, Holder, Scope } from '../../core/lifetime/records'
import type { Instance } from '../../core/vue/instance'
import type { Cleared } from './cleared'
import { blankEarlierKey, isKey } from './key-holds'
import type { OldKeys } from './old-keys'
import { blankOldViews } from './old-views'

const isPendingRun = (holder: Holder | undefined): boolean =>
  asRun(holder)?.scope.state === 'pending'

const componentsOf = ({ consumers }: Scope): Instance[] =>
  [...consumers.values()].flatMap((holder) => componentOf(holder) ?? [])

/** Whether it is a key that only components use, so that its values can only flow down from them. */
function isLocal(scope: Scope): boolean {
  for (const holder of scope.consumers.values()) if (!componentOf(holder)) return false
  return !scope.isLent && isKey(scope)
}

export class KeySources {
  /** For each cleared handle: the scopes that are pending, or have settled since the last flush. */
  private readonly loading = new Map<Blueprint, Scope[]>()
  /** The same scopes, by the components that hold them. */
  private readonly loadingIn = new Map<Instance, Set<Scope>>()
  /** The unkeyed scopes whose old values the page has read while they waited. */
  private readonly read = new Set<Cleared>()
  /** A watcher that a blank view wakes may call the handle, and so make the scope fail again. */
  private readonly blanked = new Set<AnyScope>()

  constructor(private readonly keys: OldKeys) {}

  /** The scope's run has ended. */
  add({ blueprint }: Scope): void {
    this.loading.set(blueprint, [])
  }

  noteChange(scope: Scope): void {
    const sources = this.loading.get(scope.blueprint)
    if (!sources || this.keys.isEmpty || scope.state !== 'pending') return
    if (sources.at(-1) !== scope) sources.push(scope)
    for (const component of componentsOf(scope)) {
      this.loadingIn.set(component, (this.loadingIn.get(component) ?? new Set()).add(scope))
    }
  }

  noteOldRead(cleared: Cleared): void {
    if (!this.keys.isEmpty && !this.keys.has(cleared.scope)) this.read.add(cleared)
  }

  /** Whether it is a key that no pending run holds. A source may be awaiting that run. */
  canWait(scope: AnyScope): scope is Scope {
    return this.keys.has(scope) && ![...scope.consumers.values()].some(isPendingRun)
  }

  /** Whether it is a source that has yet to start over. */
  isStopped(cleared: Cleared): boolean {
    return cleared.isStopped && this.read.has(cleared)
  }

  /** An async source of the key, whose outcome the page has yet to see. */
  loadingFor(scope: AnyScope): Scope | undefined {
    if (this.canWait(scope)) return this.loadingAbove(scope) ?? this.loadingElsewhere(scope)
  }

  private loadingElsewhere(scope: Scope): Scope | undefined {
    const mayReach = isLocal(scope) ? (source: Scope) => !isLocal(source) : () => true
    for (const [blueprint, sources] of this.loading) {
      if (blueprint === scope.blueprint) continue
      // The last to start is likely to be the last to settle.
      for (let at = sources.length - 1; at >= 0; at--)
        if (mayReach(sources[at]!)) return sources[at]
    }
  }

  /** A key may come from another key of its own handle, such as '/me', but not from a sibling row. */
  private loadingAbove(scope: Scope): Scope | undefined {
    if (!this.loadingIn.size) return
    const isUsersKey = this.keys.isUsersKey(scope)
    const mayBeUsersKey = this.keys.mayBeUsersKey(scope)
    const isSourceBeside = (source: Scope): boolean =>
      source.blueprint === scope.blueprint ? isUsersKey : mayBeUsersKey
    for (const component of componentsOf(scope)) {
      let source = this.loadingAt(component).filter(isSourceBeside).at(-1)
      for (let at = component.parent; at && !source; at = at.parent) {
        source = this.loadingAt(at).at(-1)
      }
      if (source) return source
    }
  }

  private loadingAt(component: Instance): Scope[] {
    return [...(this.loadingIn.get(component) ?? [])]
  }

  /** Whether the callers of this scope may yet come to another key. */
  arePending(scope: AnyScope): boolean {
    if (!this.keys.has(scope)) return false
    return [...this.read].some((it) => it.isStopped) || !!this.loadingFor(scope)
  }

  /** Before a flush. A source without a result goes blank, so that no key comes from its old one. */
  showOutcomes(isPending: (scope: Scope) => boolean): void {
    for (const it of this.read) {
      if (it.isStopped) continue
      this.read.delete(it)
      if (!it.isFresh && !it.isAwaited) this.blankOnce(it.scope, () => it.blankViews())
    }
    const lost = new Set<Scope>()
    for (const [blueprint, sources] of this.loading) {
      this.loading.set(blueprint, sources.filter(isPending))
      for (const it of sources) if (!isPending(it) && it.state !== 'running') lost.add(it)
    }
    for (const sources of this.loadingIn.values()) {
      for (const it of sources) if (!isPending(it)) sources.delete(it)
    }
    for (const source of lost) this.blankOnce(source, () => blankOldViews(source))
    if (lost.size)
      for (const hold of this.keys.calls()) if (lost.has(hold.scope!)) blankEarlierKey(hold)
    this.keys.moveUsersKeys((scope) => this.arePending(scope))
  }

  private blankOnce(source: AnyScope, blank: () => void): void {
    if (this.blanked.has(source)) return
    this.blanked.add(source)
    blank()
  }

  /** Whether a source has settled since `showOutcomes`. */
  hasOutcomes(isPending: (scope: Scope) => boolean): boolean {
    return [...this.loading.values()].some((sources) => !sources.every(isPending))
  }
}
