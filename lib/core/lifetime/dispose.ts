import { batch } from './batch'
import { isOnServer } from './context'
import { notifyChange, tell } from './notify'
import { updatePause } from './pause'
import type { DisposeReason, Scope } from './records'
import { cleanUp } from './run'
import { isUnderWay, moveTo } from './state'

export function dispose(scope: Scope, reason: DisposeReason, label?: string): void {
  // A run that is still executing is cleaned up by `start`.
  const hasRun = isUnderWay(scope)
  if (!moveTo(scope, 'disposed')) return
  if (process.env.NODE_ENV !== 'production') scope.endedBy = reason
  clearTimeout(scope.timer)
  batch(() => {
    // The slot stays taken during the cleanups, so one that calls its own handle gets this view
    // instead of starting another scope.
    if (hasRun) cleanUp(scope.run)
    const stranded = scope.consumers.size ? [...scope.consumers.values()] : undefined
    scope.consumers.clear()
    scope.otherViews?.forEach((view) => view.onDispose?.())
    scope.otherViews?.clear()
    delete scope.registry.scopes[scope.slot]
    if (scope.listedAt) scope.registry.observer?.emit(scope, 'dispose', { reason, label, stranded })
    notifyChange(scope)
  })
}

/** Disposes a scope for want of consumers, unless a navigation or the like keeps it for now. */
export function endUnused(scope: Scope, reason: DisposeReason): void {
  if (!scope.registry.extensions.some((it) => it.keeps?.(scope, reason))) dispose(scope, reason)
}

/** Ends a run that has failed. The scope stays, unlisted, for as long as it has consumers. */
export function failRun(scope: Scope, error: unknown): void {
  const { run, registry, consumers } = scope
  run.failure = { error }
  registry.observer?.emit(scope, 'error', { error })
  if (!moveTo(scope, 'ending')) return
  batch(() => {
    cleanUp(run)
    if (!consumers.size) return dispose(scope, 'error')
    if (!moveTo(scope, 'failed')) return
    if (scope.listedAt) {
      scope.listedAt = 0
      registry.observer?.emit(scope, 'dispose', {
        reason: 'error',
        stranded: [...consumers.values()],
      })
    }
    notifyChange(scope)
  })
}

/** Does what the options ask for a scope without consumers. Safe to repeat. */
export function applyUnusedRules(scope: Scope): void {
  if (scope.state === 'disposed' || scope.consumers.size) return
  const { destroy, destroyAfter, pauseWhenUnused } = scope.blueprint.options
  if (pauseWhenUnused) updatePause(scope)
  const endsAtOnce = destroy && destroyAfter === undefined
  // Nobody can come back to a private scope once its subtree has left.
  if (scope.claimed && (endsAtOnce || scope.subtree || scope.state === 'failed')) {
    return endUnused(scope, 'unused')
  }
  if (destroyAfter !== undefined && !isOnServer(scope)) {
    scope.timer ??= setTimeout(endUnused, destroyAfter, scope, 'timeout')
  }
  tell(scope, 'onUnused', scope)
}

/** After its consumers or its run have changed. */
export function applyRulesAndNotify(scope: Scope): void {
  if (scope.state === 'disposed') return
  applyUnusedRules(scope)
  if ((scope as Scope).state !== 'disposed') notifyChange(scope)
}
