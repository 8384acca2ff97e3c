import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { batch } from './batch'
import {
  entryOf,
  isFull,
  isPassedOn,
  keepInBoth,
  withDependents,
  type AnyScope,
} from './both-entries'
import { collectError, throwCollected } from './errors'
import type { Reset, Scope } from './records'
import { applyStateToRun } from './start'
import { isWaiting } from './state'

/**
 * Ends all the old runs, dependents first, and then starts the new ones the other way round.
 * A run that throws does not stop the others; `subject` is named if several do.
 */
export function resetTogether(
  candidates: AnyScope[],
  subject: string | undefined,
  label?: string,
): void {
  const due = candidates.filter((it) => entryOf(it).canReset(it))
  const scopes = due.filter(isFull).sort((a, b) => placeOf(a) - placeOf(b))
  const reset: Reset = { reason: label === undefined ? 'manual' : 'label', label, stale: new Set() }
  const members = new Set<AnyScope>([...due.filter((it) => !isFull(it)), ...scopes])
  const waiting = new Set<AnyScope>(scopes.filter(isWaiting))
  const order = withDependents(members)
  const passedOn = new Set([...members].filter((it) => isPassedOn(it, members)))
  const unstarted = new Set(members)
  const errors = new Set<unknown>()

  const stop = (scope: AnyScope): void => entryOf(scope).stop(scope, reset, waiting.has(scope))
  const start = (scope: AnyScope): void => {
    if (!unstarted.delete(scope)) return
    // A new run may call a handle that the old run did not. That call restarts its scope early.
    collectError(errors, () => entryOf(scope).restart(scope))
    // Readers are woken once, at the end, unless a computed could give a new run the old state.
    if (passedOn.has(scope)) collectError(errors, () => wake(reset.stale))
  }
  const swapRuns = (): void => {
    for (const scope of order) if (members.has(scope)) collectError(errors, () => stop(scope))
    if (scopes.length) for (const it of members) entryOf(it).startOnRead?.(it, () => start(it))
    // The full entry's scopes go first: the others start when read, and may read them unnoticed.
    order.reverse().filter(isFull).forEach(start)
    order.forEach(start)
    wake(reset.stale)
  }
  asOneChange(() => {
    batch(() => collectError(errors, () => keepInBoth(swapRuns)))
    scopes.forEach(applyStateToRun)
  })
  throwCollected(errors, subject)
}

const placeOf = (scope: Scope): number => scope.firstListedAt ?? scope.listedAt
