// Vue runs all queued watchers in one microtask, in the async context of whoever queued the first.
// It has no hook around a watcher's turn, so these two members of every effect serve as one.
import { ReactiveEffect } from 'vue'
import { isQueued, type Watcher } from './watchers'

/** Calls `capture` when any watcher is made, and what that returns before each queued turn. */
export function aroundEveryWatcher(capture: () => () => void): void {
  const restorers = new WeakMap<object, () => void>()
  const { prototype } = ReactiveEffect
  const { pause } = prototype
  const isDirty = Object.getOwnPropertyDescriptor(prototype, 'dirty')!.get!
  Object.defineProperties(prototype, {
    // `watch` reads it once, for the handle that it returns.
    pause: {
      get(this: Watcher) {
        if (isQueued(this) && !restorers.has(this)) restorers.set(this, capture())
        return pause
      },
    },
    // A job begins by asking it.
    dirty: {
      get(this: Watcher) {
        restorers.get(this)?.()
        return isDirty.call(this) as boolean
      },
    },
  })
}
