import { effect, onMounted, onScopeDispose, queuePostFlushCb } from 'vue'
import type { ScopePlugin } from '../handle/types'
import { currentRun } from '../handle/use-lifetime'
import { asComponent, asRun } from '../lifetime/holders'
import type { Run, Scope } from '../lifetime/records'
import { isOnServer } from '../lifetime/side'
import { isScopeHidden } from '../lifetime/visibility'
import { untracked } from '../vue/batch'
import { detachedScope } from '../vue/effect-scope'
import { isInKeepAlive } from '../vue/keep-alive'
import { ACTIVATED, DEACTIVATED, type Hooks } from '../vue/stand-in'

/**
 * A plugin. Pauses the run's watchers while `<KeepAlive>` has cached all its consumers,
 * and fires its `onDeactivated` and `onActivated`.
 *
 * @example
 * defineShared(useTicker, { plugins: [pauseWhenHidden] })
 */
export const pauseWhenHidden: ScopePlugin = () => {
  const run = currentRun('pauseWhenHidden')
  const { scope } = run
  if (isOnServer(scope)) return
  const activated = takeHooks(run, ACTIVATED)
  const deactivated = takeHooks(run, DEACTIVATED)

  let wasHidden = false
  const apply = (hidden: boolean): void => {
    const isPausedAsUnused = !scope.consumers.size && scope.blueprint.options.pauseWhenUnused
    if (hidden) run.effects.pause()
    else if (wasHidden && !isPausedAsUnused) run.effects.resume()
    // Losing its last consumer is not being shown.
    if (hidden !== wasHidden && scope.consumers.size) {
      queuePostFlushCb(() => fire(run, hidden ? deactivated : activated))
    }
    if (scope.consumers.size) wasHidden = hidden
  }

  // Outside the run's own effects, which it pauses.
  const effects = detachedScope()
  const check = (): void => {
    const hidden = runner()
    untracked(() => apply(hidden))
  }
  const runner = effects.run(() => effect(() => isScopeHidden(scope), { scheduler: check }))!
  check()
  onScopeDispose(() => effects.stop())
  // As in a component, which is activated when it first mounts inside a <KeepAlive>.
  onMounted(() => {
    if (!wasHidden && canBeHidden(scope)) fire(run, activated)
  })
}

/** Moves hooks, and those to come, out of the stand-in, where they count as never firing. */
function takeHooks({ standIn }: Run, list: typeof ACTIVATED | typeof DEACTIVATED): Hooks {
  const hooks = standIn[list] ?? []
  standIn[list] = Object.assign([], { push: hooks.push.bind(hooks) })
  return hooks
}

function fire(run: Run, hooks: Hooks): void {
  for (const hook of hooks) if (!run.ended) run.enter(hook)
}

const canBeHidden = (scope: Scope): boolean =>
  [...scope.consumers.values()].some((holder) => {
    const [component, run] = [asComponent(holder), asRun(holder)]
    return component ? isInKeepAlive(component) : !!run && canBeHidden(run.scope)
  })
