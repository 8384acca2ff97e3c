import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { batch } from './batch'
import { dispose } from './dispose'
import { noteRestart } from './hot-cascade'
import { tell } from './notify'
import type { Reset, ResetReason, Scope } from './records'
import { cleanUp } from './run'
import { applyStateToRun, start } from './start'
import { isUnderWay, isWaiting, moveTo } from './state'

/** Whether a reset would do anything: not while its composable or its cleanups are executing. */
export const canReset = (scope: Scope): boolean => isUnderWay(scope) || scope.state === 'failed'

/** The first half of a reset. A scope that was only waiting to be disposed goes now. */
export function stopFor(reset: Reset, scope: Scope, wasWaiting: boolean): void {
  tell(scope, 'onReset', scope, reset)
  if (isUnderWay(scope) && moveTo(scope, 'ending')) cleanUp(scope.run)
  if (wasWaiting) dispose(scope, 'reset', reset.label)
  else if (moveTo(scope, 'stopped')) scope.reset = reset
}

/** The second half, for a scope that is still stopped. */
export function restart(scope: Scope): void {
  if (scope.state !== 'stopped') return
  const { reason, label, stale } = scope.reset!
  scope.reset = undefined
  start(scope, stale)
  if (process.env.NODE_ENV !== 'production') noteRestart(scope.run, reason)
  scope.registry.observer?.emit(scope, 'reset', { reason, label })
}

export function resetScope(scope: Scope, reason: ResetReason = 'manual', label?: string): void {
  if (!canReset(scope)) return
  const reset: Reset = { reason, label, stale: new Set() }
  asOneChange(() => {
    batch(() => {
      stopFor(reset, scope, isWaiting(scope))
      restart(scope)
      wake(reset.stale)
    })
    applyStateToRun(scope)
  })
}
