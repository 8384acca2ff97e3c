import { effect, onMounted, onScopeDispose, queuePostFlushCb } from 'vue'
import type { Extension } from '../../core/handle/extension'
import type { ScopePlugin } from '../../core/handle/types'
import { currentRun } from '../../core/handle/use-lifetime'
import { isOnServer } from '../../core/lifetime/context'
import { asComponent, asRun } from '../../core/lifetime/holders'
import { updatePause } from '../../core/lifetime/pause'
import type { Run, Scope } from '../../core/lifetime/records'
import { isAway, isScopeHidden } from '../../core/lifetime/visibility'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'
import { isInKeepAlive } from '../../core/vue/keep-alive'
import { ACTIVATED, DEACTIVATED, type Hooks } from '../../core/vue/stand-in'

const unseenRuns = new WeakSet<Run>()
const pausing: Extension = { name: 'pauseWhenHidden', pauses: ({ run }) => unseenRuns.has(run) }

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
  const { blueprint } = scope
  if (!blueprint.extensions.includes(pausing)) {
    blueprint.extensions = [...blueprint.extensions, pausing]
  }
  const activated = takeHooks(run, ACTIVATED)
  const deactivated = takeHooks(run, DEACTIVATED)

  let wasHidden = false
  const apply = ({ hidden, unseen }: Visibility): void => {
    if (unseen) unseenRuns.add(run)
    else unseenRuns.delete(run)
    updatePause(scope)
    // Losing its last consumer is not being shown.
    if (hidden !== wasHidden && scope.consumers.size) {
      queuePostFlushCb(() => fire(run, hidden ? deactivated : activated))
    }
    if (scope.consumers.size) wasHidden = hidden
  }

  // Outside the run's own effects, which it pauses.
  const effects = detachedScope()
  const check = (): void => {
    const visibility = runner()
    untracked(() => apply(visibility))
  }
  const runner = effects.run(() => effect(() => visibilityOf(scope), { scheduler: check }))!
  check()
  onScopeDispose(() => effects.stop())
  // As in a component, which is activated when it first mounts inside a <KeepAlive>.
  onMounted(() => {
    if (!wasHidden && canBeHidden(scope)) fire(run, activated)
  })
}

interface Visibility {
  /** All its consumers are cached. */
  hidden: boolean
  /** Each of its consumers is cached, or waits in a navigation. */
  unseen: boolean
}

const visibilityOf = (scope: Scope): Visibility => ({
  hidden: isScopeHidden(scope),
  unseen: scope.consumers.size > 0 && [...scope.consumers.values()].every(isAway),
})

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
