// The old page's scopes must not fetch for the new route, unless the new page takes them.
import { hasInjectionContext } from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Extension } from '../../core/handle/extension'
import { extend, keepUnused } from '../../core/handle/keep-unused'
import { passThrough } from '../../core/lifetime/consumers'
import { asRun } from '../../core/lifetime/holders'
import { notifyChange } from '../../core/lifetime/notify'
import { updatePause } from '../../core/lifetime/pause'
import type { RegistryState, Scope } from '../../core/lifetime/records'
import { scopesOf } from '../../core/lifetime/registry'

/** Keeps a registry's unused scopes until `release`. Pauses them, and what only they use. */
export class WaitingScopes implements Extension {
  readonly name = 'bridgeRoutes'
  private readonly waiting = new Set<Scope>()
  /** What guards have started. These run on until the route changes, as a guard may await them. */
  private readonly loading = new Set<Scope>()
  /** For each scope: the dependencies whose pause depends on whether this scope is waiting. */
  private readonly dependencies = new Map<Scope, Set<Scope>>()
  private readonly stopExtending: () => void
  private readonly stopKeeping: () => void

  constructor(private readonly registry: RegistryState) {
    this.stopExtending = extend(registry, this)
    this.stopKeeping = keepUnused(registry)
  }

  onCreate(scope: Scope, { consumer, instance, run }: Caller): void {
    // What a guard starts is for the page. Any other code outside components may keep its view.
    if (!hasInjectionContext() || consumer || instance || run) return
    this.loading.add(scope)
    passThrough(scope)
  }

  onChange(scope: Scope): void {
    const waited = this.waiting.has(scope)
    const waits = this.shouldWait(scope)
    if (waits) this.waiting.add(scope)
    else this.waiting.delete(scope)
    // Also for a scope that was waiting already: a reset may have given it a new run.
    if (waits || waited) updatePause(scope)
    if (waits === waited) return
    notifyChange(scope)
    this.dependencies.get(scope)?.forEach((dependency) => this.onChange(dependency))
  }

  pauses(scope: Scope): boolean {
    return this.waiting.has(scope)
  }

  /** The guards are over. A logout may also have left scopes unused before the navigation began. */
  onRouteChange(): void {
    this.loading.clear()
    for (const scope of scopesOf(this.registry)) this.onChange(scope)
  }

  /** Ends the scopes that nobody took, and only then resumes the others. */
  release(): void {
    this.stopKeeping()
    this.stopExtending()
    for (const scope of this.waiting) {
      updatePause(scope)
      notifyChange(scope)
    }
  }

  private shouldWait(scope: Scope): boolean {
    const { destroy, destroyAfter, pauseWhenUnused } = scope.blueprint.options
    if (scope.state === 'disposed') return false
    // A kept scope is meant to run without consumers.
    if (scope.consumers.size) return !!(destroy || pauseWhenUnused) && this.allConsumersWait(scope)
    const wouldEnd = !!scope.claimed && !!destroy && destroyAfter === undefined
    return wouldEnd && !this.loading.has(scope)
  }

  private allConsumersWait(scope: Scope): boolean {
    for (const holder of scope.consumers.values()) {
      const dependent = asRun(holder)?.scope
      if (!dependent) return false
      this.dependencies.set(dependent, (this.dependencies.get(dependent) ?? new Set()).add(scope))
      if (!this.waiting.has(dependent)) return false
    }
    return true
  }
}
