import { effect, getCurrentScope, onScopeDispose } from 'vue'
import { checkFunction } from '../../core/lifetime/errors'
import { runBehind } from '../../core/lifetime/frames'
import { answerRestart } from '../../core/lifetime/hot-cascade'
import { guard, report, trackProgress } from '../../core/lifetime/notify'
import type { Run } from '../../core/lifetime/records'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'
import { currentInstance } from '../../core/vue/instance'
import { sourceOf } from './source'

/**
 * Calls back after each reset of the view's scope, once the new result is there, until the
 * caller's effect scope stops. Returns a function that stops it sooner.
 *
 * @example
 * onReset(useUser(), useLifetime().reset) // a reset of the user resets this scope too
 */
export function onReset(view: unknown, callback: () => unknown): () => void {
  const source = sourceOf(view, 'onReset')
  checkFunction(callback, 'onReset', 'the callback')
  const ownRun = runBehind(currentInstance())
  let seen: Run | undefined

  /** The scope's run, if that is new since the last look. Another key's scope is no reset. */
  const look = (): Run | undefined => {
    const { scope } = source
    if (scope) trackProgress(scope)
    if (scope !== seen?.scope) seen = scope?.run
    else if (scope?.state === 'running' && scope.run !== seen) return (seen = scope.run)
  }

  // Detached, so that a paused run still hears of a logout.
  const effects = detachedScope()
  const runner = effects.run(() => effect(look, { scheduler: () => check() }))!
  function check(): void {
    const scope = runner()?.scope
    if (!scope) return
    guard(scope, () => {
      const answer = (): unknown => untracked(ownRun ? () => ownRun.evaluate(callback) : callback)
      const outcome =
        process.env.NODE_ENV !== 'production' ? answerRestart(scope.run, answer) : answer()
      if (outcome instanceof Promise) outcome.catch((error: unknown) => report(scope, error))
    })
  }

  const stop = (): void => effects.stop()
  if (getCurrentScope()) onScopeDispose(stop)
  return stop
}
