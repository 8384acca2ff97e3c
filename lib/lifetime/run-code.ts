// Vue calls a run's watchers and computeds whenever it likes. These make them enter the run's
// frame each time, and keep its watchers behind the updates that would end the run.
import { shallowRef, triggerRef, watch, type Ref } from 'vue'
import { onStop } from '../vue/effect-scope'
import { currentReader } from '../vue/readers'
import { isComputed, wrapGetter } from '../vue/refs'
import { guardTurn, isPaused, type Watcher } from '../vue/watchers'
import { context } from './context'
import { currentFrame, inFrame, newFrame } from './frames'
import type { Run } from './records'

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
    if (isPaused(run.effects)) {
      // A paused watcher remembers this until it is resumed.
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

/** Emptied when the run ends, because a computed that it only handed on may outlive it. */
interface Claim {
  run?: Run
}

const claimsByRun = new WeakMap<Run, Claim>()
const claimsByComputed = new WeakMap<object, Claim>()

/** Makes a computed evaluate as the run's code, unless another run has it. */
export function adoptComputed(run: Run, computed: object): void {
  const known = claimsByComputed.get(computed)
  if (run.ended || known?.run) return
  claimsByComputed.set(computed, claimOf(run))
  if (known) return
  wrapGetter(computed, evaluatorOf(computed))
}

/** A computed that the run has not returned shows itself only by calling a handle in its frame. */
export function adoptCallingComputed(run: Run): void {
  const reader = currentReader() as Ref | undefined
  if (reader && reader !== currentFrame()?.reader && isComputed(reader)) adoptComputed(run, reader)
}

// Apart from `adoptComputed`, so that the closure does not pin the run.
const evaluatorOf = (computed: object) => (getter: () => unknown) => {
  const { run } = claimsByComputed.get(computed)!
  return run ? run.evaluate(getter) : getter()
}

function claimOf(run: Run): Claim {
  const known = claimsByRun.get(run)
  if (known) return known
  const claim: Claim = { run }
  claimsByRun.set(run, claim)
  onStop(run.effects, () => delete claim.run)
  return claim
}
