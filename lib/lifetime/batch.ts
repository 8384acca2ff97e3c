import { context } from './context'

/**
 * Holds back `defer`red work until `task` is over. This keeps a dependency alive through its
 * dependent's cleanups and resets, and stops a long chain in a loop instead of by recursion.
 */
export function batch(task: () => void): void {
  if (context.deferred) return task()
  const queue: (() => void)[] = (context.deferred = [])
  try {
    task()
  } finally {
    for (const work of queue) work()
    context.deferred = undefined
  }
}

/** Runs `work`, which must not throw, now or when the current `batch` ends. */
export function defer<Scope>(work: (scope: Scope) => void, scope: Scope): void {
  if (context.deferred) context.deferred.push(() => work(scope))
  else work(scope)
}
