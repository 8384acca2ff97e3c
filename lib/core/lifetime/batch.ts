import { context } from './context'

/**
 * Holds back `defer`red work until `task` is over. When the cart is reset, the user that only the
 * cart holds must last until the new run takes it again. A long chain of scopes also ends in a loop
 * here, without recursion.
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
