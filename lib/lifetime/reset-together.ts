import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { batch } from './batch'
import { collectError, throwCollected } from './errors'
import { dependentsFirst, dependentsOf } from './graph'
import { endLiteReset, litePage, type LiteScope } from './lite-page'
import type { Reset, Scope } from './records'
import { canReset, restart, stopFor } from './reset'
import { applyStateToRun } from './start'
import { isWaiting } from './state'

/**
 * Ends all the old runs, dependents first, and then starts the new ones the other way round.
 * A run that throws does not stop the others; `subject` is named if several do.
 */
export function resetTogether(
  candidates: Scope[],
  subject: string | undefined,
  label?: string,
  lite: LiteScope[] = [],
): void {
  const scopes = candidates.filter(canReset)
  const reset: Reset = { reason: label === undefined ? 'manual' : 'label', label, stale: new Set() }
  const members = new Set(scopes)
  const waiting = new Set(scopes.filter(isWaiting))
  const order = dependentsFirst([...scopes].reverse())
  const bridges = findBridges(order, members)
  const errors = new Set<unknown>()
  const swapRuns = (): void => {
    litePage().resets++
    for (const scope of lite) collectError(errors, () => scope.stop(label))
    for (const scope of order) {
      if (members.has(scope) && canReset(scope)) stopFor(reset, scope, waiting.has(scope))
    }
    for (const scope of lite) collectError(errors, scope.start)
    // A new run may call a handle that the old run did not. That call restarts its scope early.
    for (const scope of order.reverse()) {
      // Readers are woken once, at the end. A bridge is woken sooner, or its computeds would give a
      // new run the old state.
      collectError(errors, () => (bridges.has(scope) ? wake(reset.stale) : restart(scope)))
    }
    collectError(errors, () => wake(reset.stale))
    collectError(errors, () => endLiteReset(litePage()))
  }
  asOneChange(() => {
    batch(swapRuns)
    scopes.forEach(applyStateToRun)
  })
  throwCollected(errors, subject)
}

/**
 * The cart uses the prices, and the prices use the user. If only the cart and the user are reset,
 * the prices are a bridge.
 */
function findBridges(order: Scope[], members: Set<Scope>): Set<Scope> {
  const bridges = new Set<Scope>()
  const leadsToMember = (scope: Scope): boolean => members.has(scope) || bridges.has(scope)
  for (const scope of order) {
    if (!members.has(scope) && dependentsOf(scope).some(leadsToMember)) bridges.add(scope)
  }
  return bridges
}
