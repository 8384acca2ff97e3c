// Vue keeps batching private, but wraps it around whatever the `push` of a reactive array does.
import { ReactiveEffect, shallowReactive } from 'vue'
import { detachedScope } from './effect-scope'

let batcher: { push(task: () => void): unknown } | undefined

/** Runs `task`, which must not throw, untracked and with its triggers as one change. */
export function atomically(task: () => void): void {
  batcher ??= shallowReactive(Object.assign([], { push: (work: () => void) => work() }))
  batcher.push(task)
}

/** Runs `task` without making the running effect depend on what it reads. */
export function untracked<T>(task: () => T): T {
  const reader = detachedScope().run(() => new ReactiveEffect(task))!
  try {
    return reader.run()
  } finally {
    reader.stop()
  }
}
