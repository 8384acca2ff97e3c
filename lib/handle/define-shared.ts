import { define } from './define'
import { createHandle } from './handle'
import type { Handle, KeepingGenerics, SharedOptions } from './types'

/**
 * Wraps a composable so that all its callers share one run, which ends with the last of them.
 *
 * @example
 * const useCounter = defineShared(() => ({ count: ref(0) }), { name: 'counter' })
 * const { count } = useCounter()
 */
export function defineShared<Result, Args extends unknown[] = [], Composable = unknown>(
  composable: ((...args: Args) => Result) & Composable,
  options?: SharedOptions<NoInfer<Awaited<Result>>>,
): KeepingGenerics<Composable, Handle<Result, Args>>
export function defineShared(composable: unknown, options?: SharedOptions): unknown {
  return createHandle(define(composable, options))
}
