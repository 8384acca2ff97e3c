// `useNow` changes its own state all the time, and starting it again loses nothing. This tells such
// changes from those that a consumer made, by a write or by calling a function.
import { effect, getCurrentInstance, isRef, toRaw } from 'vue'
import { currentFrame, runBehind } from '../lifetime/frames'
import type { Run } from '../lifetime/records'
import { cellOf } from '../view/cell'
import { isPlainObject, ownValue, type Source } from '../view/shapes'
import { isCollection } from '../view/state'
import { detachedScope, onStop } from '../vue/effect-scope'
import { instanceOfEvent } from '../vue/instance'
import { currentReader } from '../vue/readers'
import { countWrites, holdsItsValue, propertyBehind } from '../vue/refs'

const MAX_WATCHED = 2000

/** What consumers have changed: state in the result, or only something that a function can reach. */
export type Changed = 'result' | 'private'

const changes = new WeakMap<Run, Changed>()

export const changedByConsumer = (run: Run): Changed | undefined => changes.get(run)

export function watchConsumerChanges(run: Run, skipped: unknown[]): void {
  /** The calls of its functions that are executing, and whether one has gone on after returning. */
  let calls = 0
  let hasAsyncCall = false
  /** Whether code outside has just read the view, maybe to write into what it got. */
  let isInUse = false

  const isOwnCode = (): boolean =>
    currentFrame()?.run === run || runBehind(getCurrentInstance()) === run
  const isConsumerWriting = (): boolean =>
    calls > 0 ||
    hasAsyncCall ||
    (!isOwnCode() && (isInUse || !!getCurrentInstance() || !!instanceOfEvent()))

  run.onUse = () => {
    if (isInUse || changes.get(run) === 'result' || getCurrentInstance() || currentReader()) return
    isInUse = true
    queueMicrotask(() => (isInUse = false))
  }

  const { invoke } = run
  run.invoke = function (...args) {
    const writesBefore = countWrites()
    calls++
    try {
      const value = invoke.apply(this, args)
      hasAsyncCall ||= !cellOf(value) && value instanceof Promise
      return value
    } finally {
      calls--
      if (countWrites() !== writesBefore && !changes.has(run)) changes.set(run, 'private')
    }
  }

  const effects = detachedScope()
  let isDue = false
  function onWrite(): void {
    if (isConsumerWriting()) {
      changes.set(run, 'result')
      effects.stop()
    } else if (!isDue) {
      isDue = true
      queueMicrotask(watchAgain)
    }
  }
  function watchAgain(): void {
    isDue = false
    if (effects.active) read()
  }
  const read = effects.run(() =>
    effect(() => readState(run.result, skipped), { scheduler: onWrite }),
  )!
  if (run.effects.active) onStop(run.effects, () => effects.stop())
  else effects.stop()
}

/** Reads refs and plain data at every depth. It runs no getter and no computed. */
function readState(result: unknown, skipped: unknown[]): void {
  const seen = new Set(skipped.map(toRaw))
  const queue = [result]
  const add = (value: unknown): unknown => queue.length < MAX_WATCHED && queue.push(value)
  for (const item of queue) {
    if (Object(item) !== item || cellOf(item) || seen.has(toRaw(item))) continue
    const raw = toRaw(item)
    seen.add(raw)
    if (isRef(raw)) add(holdsItsValue(raw) ? raw.value : propertyBehind(raw)?.[0])
    else if (isCollection(raw)) {
      for (const value of (item as unknown[]).values()) if (!add(value)) break
    } else if (isPlainObject(raw) && !('$el' in raw)) {
      for (const key of Object.keys(item as object)) {
        const own = ownValue(raw, key)
        const isGetter = own === undefined && Object.getOwnPropertyDescriptor(raw, key)?.get
        if (!isGetter) add(isRef(own) ? own : (item as Source)[key])
      }
    }
  }
}
