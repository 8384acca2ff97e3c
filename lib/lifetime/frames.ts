import { getCurrentInstance, getCurrentWatcher } from 'vue'
import { currentReader } from '../vue/readers'
import type { StandIn } from '../vue/stand-in'
import { context, nextId } from './context'
import type { Frame, RegistryState, Run } from './records'

/** The run that an instance stands in for, if it is no component. */
export const runBehind = (instance: object | null | undefined): Run | undefined =>
  (instance as Partial<StandIn<Run>> | undefined)?.standsFor

/** A number for an instance. A watcher keeps its frame, and must not pin a component. */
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

/** The innermost frame. Vue calls a watcher's callback itself, just after its getter's frame. */
export function currentFrame(): Frame | undefined {
  const entered = context.frames.at(-1)
  const watcher = getCurrentWatcher()
  const watching = watcher && context.watcherFrames.get(watcher)
  return watching && watching.order > (entered?.order ?? 0) ? watching : entered
}
