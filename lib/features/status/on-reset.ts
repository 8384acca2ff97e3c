import { effect, getCurrentScope, onScopeDispose, shallowRef } from 'vue'
import { because } from '../../core/lifetime/devtools'
import { checkFunction } from '../../core/lifetime/errors'
import { runBehind } from '../../core/lifetime/frames'
import { answerRestart } from '../../core/lifetime/hot-cascade'
import { guard, report, trackProgress } from '../../core/lifetime/notify'
import type { Run, Scope } from '../../core/lifetime/records'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'
import { currentInstance } from '../../core/vue/instance'
import { warnOfStoredCascade, watchCascade } from '../../core/warnings/index'
import { logoutOf } from '../clear/integration'
import { sourceOf } from './source'

/**
 * Calls back after each reset of the view's scope, once the new result is there, until the
 * caller's effect scope stops. After `clearLabel` it calls back even if no result comes.
 * Returns a function that stops it sooner.
 *
 * @example
 * onReset(useUser(), useLifetime().reset) // a reset of the user resets this scope too
 */
export function onReset(view: unknown, callback: () => unknown): () => void {
  const source = sourceOf(view, 'onReset')
  checkFunction(callback, 'onReset', 'the callback')
  const ownRun = runBehind(currentInstance())
  if (process.env.NODE_ENV !== 'production' && ownRun) watchCascade(ownRun, source.scope, callback)
  let seen: Run | undefined
  let outsideResets = 0
  /** Set while the callback has yet to hear of a logout. */
  let leaveLogout: (() => void) | undefined

  /** The scope, if it has been reset since the last look. Another key's scope is no reset. */
  const look = (): Scope | undefined => {
    const { scope } = source
    const counted = outsideResets
    outsideResets = scope ? (scope.outsideResets ??= shallowRef(0)).value : 0
    const isResetOutside = scope === seen?.scope && outsideResets > counted
    // A view that was already stopped when it was first seen has missed nothing.
    if (scope && scope === seen?.scope) leaveLogout ??= joinLogout(scope)
    else seen = scope?.run
    if (!scope) return
    trackProgress(scope)
    const isNewResult = scope.state === 'running' && scope.run !== seen
    if (isNewResult) seen = scope.run
    // After a logout any outcome counts: the next user's key, and a failure too.
    const hasOutcome = scope.state === 'running' || scope.state === 'failed'
    if (leaveLogout ? hasOutcome : isNewResult || isResetOutside) return scope
  }

  function joinLogout(scope: Scope): (() => void) | undefined {
    const listeners = logoutOf(scope)?.listeners
    if (!listeners) return
    const listener = (): unknown => effects.active && callBack(scope)
    listeners.add(listener)
    return () => listeners.delete(listener)
  }

  function callBack(scope: Scope): void {
    leaveLogout?.()
    leaveLogout = undefined
    guard(scope, () => {
      const answer = (): unknown => untracked(ownRun ? () => ownRun.evaluate(callback) : callback)
      const outcome =
        process.env.NODE_ENV !== 'production'
          ? because({ type: 'cascade', source: scope.publicFace }, () =>
              answerRestart(scope.run, answer),
            )
          : answer()
      if (process.env.NODE_ENV !== 'production' && ownRun?.ended) warnOfStoredCascade(ownRun, scope)
      if (outcome instanceof Promise) outcome.catch((error: unknown) => report(scope, error))
    })
  }

  // Detached, so that a paused run still hears of a logout.
  const effects = detachedScope()
  const runner = effects.run(() => effect(look, { scheduler: () => check() }))!
  function check(): void {
    const scope = runner()
    if (scope) callBack(scope)
  }

  const stop = (): void => {
    leaveLogout?.()
    effects.stop()
  }
  if (getCurrentScope()) onScopeDispose(stop)
  return stop
}
