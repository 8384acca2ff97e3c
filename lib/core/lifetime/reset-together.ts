import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { batch } from './batch'
import { dependentsInBoth, isLite, isPassedOn, type AnyScope } from './both-entries'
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
  const scopes = candidates.filter(canReset).sort((a, b) => placeOf(a) - placeOf(b))
  const liteMembers = lite.filter((it) => it.run || it.consumers.size)
  const reset: Reset = { reason: label === undefined ? 'manual' : 'label', label, stale: new Set() }
  const members = new Set<AnyScope>([...liteMembers, ...scopes])
  const waiting = new Set(scopes.filter(isWaiting))
  const order = dependentsFirst([...members].reverse(), dependentsInBoth)
  const passedOn = new Set([...members].filter((it) => isPassedOn(it, members)))
  const unstarted = new Set(members)
  const errors = new Set<unknown>()

  const stop = (scope: AnyScope): void => {
    if (isLite(scope)) scope.stop(label)
    else if (canReset(scope)) stopFor(reset, scope, waiting.has(scope))
  }
  const start = (scope: AnyScope): void => {
    if (!unstarted.delete(scope)) return
    // A new run may call a handle that the old run did not. That call restarts its scope early.
    collectError(errors, () => (isLite(scope) ? scope.start() : restart(scope)))
    // Readers are woken once, at the end, unless a computed could give a new run the old state.
    if (passedOn.has(scope)) collectError(errors, () => wake(reset.stale))
  }
  const swapRuns = (): void => {
    for (const scope of order) if (members.has(scope)) collectError(errors, () => stop(scope))
    // Nothing tells whether a full scope reads a lite one through a module, so such a read starts it.
    for (const scope of scopes.length ? liteMembers : []) {
      scope.view?.moveTo?.(scope.view.source, () => scope.run || start(scope))
    }
    // So the full scopes can go first, in case a lite one reads them in that way.
    for (const scope of order.reverse()) if (!isLite(scope)) start(scope)
    order.forEach(start)
    wake(reset.stale)
  }
  asOneChange(() => {
    batch(() => collectError(errors, () => keepLiteScopes(swapRuns)))
    scopes.forEach(applyStateToRun)
  })
  throwCollected(errors, subject)
}

const placeOf = (scope: Scope): number => scope.firstListedAt ?? scope.listedAt
