import { getCurrentInstance, getCurrentWatcher } from 'vue'
import { currentReader } from '../vue/readers'
import type { StandIn } from '../vue/stand-in'
import { context, nextId } from './context'
import type { Frame, RegistryState, Run } from './records'

/**
 * Vue's current instance may be a run's stand-in. This gives the run, and nothing for a component.
 */
export const runBehind = (instance: object | null | undefined): Run | undefined =>
  (instance as Partial<StandIn<Run>> | undefined)?.standsFor

/**
 * Frames name a component by number, because a watcher keeps its frame after the component has
 * gone.
 */
export function identify(instance: { uid: number } | null | undefined): number | undefined {
  const run = runBehind(instance)
  return run ? -run.scope.id : instance?.uid
}

export const newFrame = (registry: RegistryState, run?: Run, lingers = true): Frame => ({
  registry,
  run,
  lingers,
  instanceId: identify(getCurrentInstance()),
  reader: run?.scope.subtree && currentReader(),
  order: nextId(),
})

export function inFrame<T>(frame: Frame, task: () => T): T {
  context.frames.push(frame)
  try {
    return task()
  } finally {
    context.frames.pop()
  }
}

/**
 * The innermost frame. A watcher's callback cannot be wrapped, so it uses the frame of the getter
 * that ran just before.
 */
export function currentFrame(): Frame | undefined {
  const entered = context.frames.at(-1)
  const watcher = getCurrentWatcher()
  const watching = watcher && context.watcherFrames.get(watcher)
  return watching && watching.order > (entered?.order ?? 0) ? watching : entered
}
