import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { batch } from './batch'
import { dependentsInBoth, isLite, type AnyScope } from './both-entries'
import { collectError, throwCollected } from './errors'
import { keepLiteScopes, type LiteScope } from './lite-page'
import { dependentsFirst } from './order'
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
  const members = new Set<AnyScope>([...lite, ...scopes])
  const waiting = new Set(scopes.filter(isWaiting))
  const order = dependentsFirst([...members].reverse(), dependentsInBoth)
  const bridges = findBridges(order, members)
  const errors = new Set<unknown>()

  const stop = (scope: AnyScope): void => {
    if (isLite(scope)) scope.stop(label)
    else if (canReset(scope)) stopFor(reset, scope, waiting.has(scope))
  }
  const start = (scope: AnyScope): void => {
    // A new run may call a handle that the old run did not. That call restarts its scope early.
    if (!isLite(scope)) restart(scope)
    else scope.start()
  }
  const swapRuns = (): void => {
    for (const scope of order) if (members.has(scope)) collectError(errors, () => stop(scope))
    for (const scope of order.reverse()) {
      if (members.has(scope)) collectError(errors, () => start(scope))
      // Readers are woken once, at the end. The computeds of a bridge or a store are woken sooner,
      // or they would give a new run the old state.
      if (bridges.has(scope) || isHeldByStore(scope)) collectError(errors, () => wake(reset.stale))
    }
    wake(reset.stale)
  }
  asOneChange(() => {
    batch(() => collectError(errors, () => keepLiteScopes(swapRuns)))
    scopes.forEach(applyStateToRun)
  })
  throwCollected(errors, subject)
}

/** A Pinia store consumes as a bare effect scope, which has no holder. */
const isHeldByStore = ({ consumers }: AnyScope): boolean =>
  [...consumers.values()].includes(undefined as never)

/**
 * The cart uses the prices, and the prices use the user. If only the cart and the user are reset,
 * the prices are a bridge.
 */
function findBridges(order: AnyScope[], members: Set<AnyScope>): Set<AnyScope> {
  const bridges = new Set<AnyScope>()
  const leadsToMember = (scope: AnyScope): boolean => members.has(scope) || bridges.has(scope)
  for (const scope of order) {
    if (!members.has(scope) && dependentsInBoth(scope).some(leadsToMember)) bridges.add(scope)
  }
  return bridges
}
