import { describe } from '../handle/describe'
import { keepUnused } from '../handle/keep-unused'
import { liteScopesLabelled, scopesLabelled } from '../handle/labels'
import { batch } from '../lifetime/batch'
import { dispose } from '../lifetime/dispose'
import { collectError } from '../lifetime/errors'
import { dependentsOf } from '../lifetime/graph'
import { dependentsFirst } from '../lifetime/order'
import { keepLiteScopes, litePage, type LiteScope } from '../lifetime/lite-page'
import { notifyChange } from '../lifetime/notify'
import type { Holder, RegistryState, Reset, Scope } from '../lifetime/records'
import { scopesOf } from '../lifetime/registry'
import { canReset, stopFor } from '../lifetime/reset'
import { moveViews, start } from '../lifetime/start'
import { isWaiting } from '../lifetime/state'
import { resumeOnUse, viewsOf } from './on-use'

/** In development: where `clearLabel` was called, for the `reset` events that come later. */
export interface Origin {
  trace?: string
  caller?: WeakRef<Holder>
}

/** One call of `clearLabel`: the scopes that it has stopped, and what their runs had used. */
export class Clearing {
  readonly scopes = new Set<Scope>()
  readonly lite = new Set<LiteScope>()
  /** The async ones that had no result yet. Someone may be awaiting them. */
  readonly awaited = new Set<Scope>()
  /** For each scope that a stopped run held: the scopes of those runs. */
  readonly usersOf = new Map<Scope, Scope[]>()
  /** What the new runs have thrown. */
  readonly errors = new Set<unknown>()
  private readonly reset: Reset
  private readonly release: () => void
  private readonly over: Promise<void>
  private declareOver!: () => void

  constructor(
    private readonly registry: RegistryState,
    readonly label: string,
    origin: Origin,
  ) {
    this.reset = { reason: 'label', label, stale: new Set(), resume: resumer(label, origin) }
    // As through a reset, what an old run held stays for the new run.
    this.release = keepUnused(registry, (it) => this.scopes.has(it) || this.usersOf.has(it))
    litePage().resets++
    this.over = new Promise((resolve) => (this.declareOver = resolve))
  }

  /** Ends the runs of the label's scopes, dependents first. */
  endRuns(): void {
    const labelled = scopesLabelled(this.registry, this.label)
    const waiting = new Set(labelled.filter(isWaiting))
    const lite = liteScopesLabelled(this.label)
    for (const scope of labelled) this.scopes.add(scope)
    for (const scope of lite) this.lite.add(scope)
    for (const held of scopesOf(this.registry)) {
      const users = dependentsOf(held).filter((it) => this.scopes.has(it))
      const isUsedByLite = lite.some(({ run }) => run && held.consumers.has(run.scope))
      if (users.length || isUsedByLite)
        this.usersOf.set(held, [...(this.usersOf.get(held) ?? []), ...users])
    }
    batch(() => {
      for (const scope of lite) collectError(this.errors, () => scope.stop(this.label))
      for (const scope of dependentsFirst(labelled.reverse(), dependentsOf)) {
        if (!this.scopes.has(scope) || !canReset(scope)) continue
        if (scope.state === 'pending') this.holdWaiters(scope)
        stopFor(this.reset, scope, waiting.has(scope))
        markCleared(scope)
        notifyChange(scope)
      }
    })
  }

  /** Disposes the stopped scopes that nobody holds. A kept one starts over on its next use. */
  finish(): void {
    batch(() => {
      for (const scope of this.lite) {
        if (
          !scope.run &&
          !scope.consumers.size &&
          scope.definition.options.destroyAfter !== undefined
        )
          scope.dispose('reset')
      }
      litePage().resets--
      collectError(this.errors, () => keepLiteScopes(() => {}))
      // A lite view cannot wait for its next use.
      for (const scope of this.lite) collectError(this.errors, scope.start)
      for (const scope of [...this.scopes].filter(isStopped)) {
        if (staysUnheld(scope) || scope.consumers.size) resumeOnUse(scope)
        else dispose(scope, 'reset', this.label)
      }
    })
    this.release()
    this.declareOver()
  }

  /** Whoever awaits the old run gets the next run's result, and not the old user's or an abort. */
  private holdWaiters(scope: Scope): void {
    const { run } = scope
    const gate = this.over.then(() => run.returned)
    gate.catch(() => {})
    this.awaited.add(scope)
    for (const { root } of viewsOf(scope)) {
      if (root?.origin === run.returned) root!.retarget(run, gate as never, this.reset.stale)
    }
  }
}

/** Here and not in `describe`, which every app pays for. */
function markCleared(scope: Scope): void {
  const get = (): string | undefined => scope.reset?.resume && scope.reset.label
  Object.defineProperty(describe(scope), 'clearedBy', { get, configurable: true })
}

export const isStopped = (scope: Scope): boolean => scope.state === 'stopped'

/** Whether it lives on without a consumer: it is kept, or code outside components started it. */
export function staysUnheld(scope: Scope): boolean {
  const { destroy, destroyAfter } = scope.blueprint.options
  return !scope.subtree && destroyAfter === undefined && (!destroy || !scope.claimed)
}

// Apart from the class, so that a scope that stays stopped does not pin the others.
const resumer =
  (label: string, { trace, caller }: Origin) =>
  (scope: Scope): void => {
    if (!isStopped(scope)) return
    scope.reset = scope.run.refresh = undefined
    moveViews(scope, (stale) => {
      start(scope, stale)
      const detail = { reason: 'label', label, trace, holder: caller?.deref() }
      scope.registry.observer?.emit(scope, 'reset', detail)
    })
  }
