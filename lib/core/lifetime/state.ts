import { fail } from './errors'
import type { Scope, ScopeState } from './records'

/** Where a scope can go from each state. Development checks it, and the architecture page draws it. */
const moves: Record<ScopeState, ScopeState[]> = {
  new: ['starting'],
  /** Its composable is executing. */
  starting: ['running', 'pending', 'ending', 'disposed'],
  /** Its composable has returned a promise. */
  pending: ['running', 'ending', 'disposed'],
  running: ['ending', 'disposed'],
  /** Its run's cleanups are executing. */
  ending: ['stopped', 'failed', 'disposed'],
  /** A reset has ended its run, and has yet to start the next. */
  stopped: ['starting', 'disposed'],
  /** Its composable failed, and its consumers wait for another try. */
  failed: ['stopped', 'starting', 'disposed'],
  disposed: [],
}

/** The one place that changes a scope's state. Returns `false` for a disposed scope, which stays so. */
export function moveTo(scope: Scope, state: ScopeState): boolean {
  if (scope.state === 'disposed') return false
  if (process.env.NODE_ENV !== 'production' && !moves[scope.state].includes(state)) {
    fail(scope.blueprint.name, `cannot go from ${scope.state} to ${state}`, 'Please report this.')
  }
  ;(scope as { state: ScopeState }).state = state
  return true
}

/** Whether its run has returned and has not ended. */
export const isUnderWay = ({ state }: Scope): boolean => state === 'running' || state === 'pending'

/** Whether users see it: as `active`, through `peek` and in `registry.scopes()`. */
export const isLive = (scope: Scope): boolean => !!scope.listedAt && scope.state !== 'disposed'

/** Whether only `destroyAfter` keeps it. */
export const isWaiting = (scope: Scope): boolean =>
  !scope.consumers.size && scope.blueprint.options.destroyAfter !== undefined

/** Whether its async run has no result yet, or a lazy reset has stopped it before the next. */
export const awaitsResult = ({ state, run }: Scope): boolean =>
  state === 'pending' || (state === 'stopped' && run.returned !== run.result)
