import type { Ref } from 'vue'
import { wake } from '../view/cell'
import { asOneChange } from '../view/history'
import { isBareThenable } from '../view/shapes'
import { batch, defer } from './batch'
import { isOnServer, nextId } from './context'
import { applyRulesAndNotify, failRun } from './dispose'
import { fireMountHooks } from './hooks'
import { reportToApp, tell } from './notify'
import type { Blueprint, Host, RegistryState, Run, Scope, Slot, Subtree, View } from './records'
import { cleanUp, ComposableRun } from './run'
import { moveTo } from './state'
import { ResultView, showRun } from './views'

/** A scope that has yet to start. `Scope` explains the fields. */
export function createScope(
  blueprint: Blueprint,
  registry: RegistryState,
  slot: Slot,
  subtree: Subtree | undefined,
  host: Host,
  args: unknown[],
): Scope {
  const scope = {
    blueprint,
    registry,
    slot,
    subtree,
    host,
    args: subtree?.args ?? args,
    injectable: subtree?.injectable,
    id: nextId(),
    createdAt: Date.now(),
    consumers: new Map(),
    state: 'new',
    runs: 0,
    listedAt: 0,
    stage: 0,
    depth: 0,
  } as Scope & { view: View }
  scope.view = new ResultView(scope)
  return scope
}

/** A first run has no readers to wake, so all first runs share this empty set. */
const noReaders = new Set<Ref>()

/** Executes the composable and points the views at its result. Adds refs to wake to `stale`. */
export function start(scope: Scope, stale: Set<Ref> = noReaders): void {
  if (!moveTo(scope, 'starting')) return
  const run = (scope.run = new ComposableRun(scope))
  scope.runs++
  try {
    run.enter(() => {
      tell(scope, 'onStart', run)
      const { composable, args } = run
      const returned = composable(...args)
      if (isBareThenable(returned)) run.returned = awaitResult(run, returned)
      else acceptResult(run, (run.returned = returned))
      showRun(scope, stale)
    })
  } catch (error) {
    if (scope.state === 'disposed') batch(() => cleanUp(run))
    failRun(scope, error)
    throw error
  }
  // The composable has disposed its own scope.
  if (!moveTo(scope, run.result === run.returned ? 'running' : 'pending')) {
    return batch(() => cleanUp(run))
  }
  if (scope.listedAt) return
  scope.listedAt = nextId()
  scope.firstListedAt ??= scope.listedAt
  scope.registry.observer?.emit(scope, 'create')
}

function acceptResult(run: Run, result: unknown): void {
  run.result = result
  tell(run.scope, 'onResult', run)
}

/** The promise of an async run. Its rejection goes to those who wait, or else to the app. */
function awaitResult(run: Run, promise: PromiseLike<unknown>): Promise<unknown> {
  let isAwaited = false
  const outcome = Promise.resolve(promise).then((result) => {
    if (run.ended) tell(run.scope, 'onLateResult', run)
    else finishAsync(run, result)
    return result
  })
  outcome.catch((error: unknown) => {
    if (run.ended) return
    failRun(run.scope, error)
    if (!isAwaited) reportToApp(run.scope, error)
  })
  const then = outcome.then.bind(outcome)
  outcome.then = (onValue, onError) => {
    isAwaited = true
    return then(onValue, onError)
  }
  return outcome
}

function finishAsync(run: Run, result: unknown): void {
  const { scope } = run
  moveViews(scope, (stale) =>
    run.enter(() => {
      acceptResult(run, result)
      if (!run.ended && moveTo(scope, 'running')) showRun(scope, stale)
    }),
  )
}

/** Starts a failed scope again, for a caller and for the consumers that it still has. */
export function retry(scope: Scope, args: unknown[]): void {
  if (args.length) scope.args = args
  moveViews(scope, (stale) => start(scope, stale))
}

/** Runs `move`, which points the scope's views at a new result, and then wakes their readers. */
export function moveViews(scope: Scope, move: (stale: Set<Ref>) => void): void {
  asOneChange(() => {
    const stale = new Set<Ref>()
    move(stale)
    wake(stale)
    applyStateToRun(scope)
  })
}

/**
 * The scope may be mounted or paused already. A new run, or a hook added after an `await`, has to
 * catch up.
 */
export function applyStateToRun(scope: Scope): void {
  if (!isOnServer(scope)) fireMountHooks(scope)
  defer(applyRulesAndNotify, scope)
}
