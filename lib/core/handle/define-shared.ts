import { checkOptionNames } from './check-options'
import { define } from './define'
import { createHandle } from './handle'
import type { IfGeneric, SharedHandle, SharedOptions } from './types'

/** Shares a generic or overloaded composable, whose handle keeps its signatures. */
export function defineShared<Composable extends (...args: never[]) => unknown>(
  composable: Composable,
  ...options: IfGeneric<
    Composable,
    [options?: SharedOptions<NoInfer<Awaited<ReturnType<Composable>>>>]
  >
): Composable & SharedHandle<ReturnType<Composable>, Parameters<Composable>>
/**
 * Wraps a composable so that all its callers share one run, which ends with the last of them.
 *
 * @example
 * const useCounter = defineShared(() => ({ count: ref(0) }), { name: 'counter' })
 * const { count } = useCounter()
 */
export function defineShared<Result, Args extends unknown[] = []>(
  composable: (...args: Args) => Result,
  options?: SharedOptions<NoInfer<Awaited<Result>>>,
): SharedHandle<Result, Args>
export function defineShared(composable: unknown, options?: SharedOptions): unknown {
  if (process.env.NODE_ENV !== 'production') checkOptionNames('defineShared', composable, options)
  return createHandle(define(composable, options))
}
