// Vue calls a run's watchers and computeds whenever it likes. A handle that they call must still
// know which run is calling, so each is wrapped. A watcher also waits for the updates that might
// end its run.
import { shallowRef, triggerRef, watch, type Ref } from 'vue'
import { currentReader } from '../vue/readers'
import { getterOf, isComputed, wrapGetter } from '../vue/refs'
import { guardTurn, isPaused, type Watcher } from '../vue/watchers'
import { context } from './context'
import { currentFrame, inFrame, newFrame } from './frames'
import { tell } from './notify'
import type { Claim, Run } from './records'

export function adoptWatcher(run: Run, watcher: Watcher): void {
  wrapGetter(watcher, (getter) => {
    const frame = newFrame(run.scope.registry, run)
    context.watcherFrames.set(watcher, frame)
    return inFrame(frame, getter)
  })

  // Vue fixes a watcher's place in the queue when it is made, and the first consumer may change.
  const queuedAt = run.place
  let waitedFor = queuedAt
  guardTurn(watcher, (retry) => {
    if (run.place <= waitedFor) tell(run.scope, 'onTurn', run.scope)
    if (run.ended) return true
    if (isPaused(run.effects)) {
      // A paused watcher remembers this until it is resumed.
      watcher.pause()
      retry()
      return true
    }
    const { place } = run
    const isEarly = place > waitedFor
    waitedFor = isEarly ? place : queuedAt
    if (isEarly) queueAtPlace(run, retry)
    return isEarly
  })
}

function queueAtPlace(run: Run, task: () => void): void {
  const due = shallowRef()
  run.enter(() => watch(due, task, { once: true }))
  triggerRef(due)
}

/** A computed's getter, once a run has adopted it. */
type ClaimedGetter = { claim?: Claim }

/** Makes a computed evaluate as the run's code, unless another run has it. */
export function adoptComputed(run: Run, computed: object): void {
  const known = (getterOf(computed) as ClaimedGetter).claim
  if (run.ended || known?.run) return
  if (!known) evaluateByClaim(computed)
  ;(getterOf(computed) as ClaimedGetter).claim = run.claim ??= { run }
}

/**
 * A private computed that calls a handle must see its own subtree. The run has not returned that
 * computed, so we first hear of it during the call.
 */
export function adoptCallingComputed(run: Run): void {
  const reader = currentReader() as Ref | undefined
  if (reader && reader !== currentFrame()?.reader && isComputed(reader)) adoptComputed(run, reader)
}

// Apart from `adoptComputed`, so that the closure does not pin the run.
function evaluateByClaim(computed: object): void {
  wrapGetter(computed, (getter) => {
    const { run } = (getterOf(computed) as ClaimedGetter).claim!
    return run ? run.evaluate(getter) : getter()
  })
}
