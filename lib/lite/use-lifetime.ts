import { getCurrentInstance, onScopeDispose } from 'vue'
import type { Lifetime } from '../core/handle/use-lifetime'
import { createEnding } from '../core/lifetime/ending'
import { litePage, tick } from '../core/lifetime/lite-page'
import { enter } from '../core/vue/enter'
import { checkRun } from './checks'
import type { Run } from './run'
import type { Scope } from './scope'

/**
 * Inside a shared composable, gives the current run's lifetime.
 *
 * @example
 * const { signal, run } = useLifetime()
 * const response = await fetch(url, { signal })
 * run(() => watch(query, reload))
 */
export function useLifetime(): Lifetime {
  const run = getCurrentInstance() as Run | null
  if (process.env.NODE_ENV !== 'production') checkRun(run)
  // On a server there is no scope: the composable runs as part of its caller.
  const scope = run?.liteScope as Scope | undefined
  const controller = new AbortController()
  if (run?.endedAt) controller.abort()
  else onScopeDispose(() => controller.abort(), true)
  return {
    ...createEnding(controller.signal, run, scope ? litePage() : {}, scope ? slotOf(scope) : ''),
    run(task) {
      if (!scope) return task()
      if (run!.endedAt) return
      const outcome = enter(run!, task)
      scope.fireMountHooks()
      return outcome
    },
    reset() {
      if (!run?.endedAt) scope?.reset()
    },
  }
}

const slotOf = ({ definition }: Scope): string =>
  `${((definition.family ?? definition).id ??= tick())}:${definition.hash}`
