import type { Handle, IfGeneric } from '../core/handle/types'
import { liteKey, litePage } from '../core/lifetime/lite-page'
import type { Callable } from '../core/view/shapes'
import { currentInstance } from '../core/vue/instance'
import { checkComposable, checkDefinition } from './checks'
import { define, isShared, leaseOf, withMembers, type LiteOptions } from './handle'
import { Scope } from './scope'

/** A handle of the full entry, but for `provide`. */
export interface LiteHandle<View, Args extends unknown[] = []> extends Omit<
  Handle<View, Args>,
  'provide'
> {
  /** Returns the view and counts the caller. The call that starts the scope supplies `args`. */
  (...args: Args): View
}

/** Shares a generic or overloaded composable, whose handle keeps its signatures. */
export function defineShared<Composable extends (...args: never[]) => unknown>(
  composable: Composable,
  ...options: IfGeneric<Composable, [options?: LiteOptions]>
): Composable & LiteHandle<ReturnType<Composable>, Parameters<Composable>>
/**
 * Wraps a composable so that all its callers in a browser share one run, which ends with the last
 * of them. On a server each call gets a run of its own.
 *
 * @example
 * const useCounter = defineShared(() => ({ count: ref(0) }))
 */
export function defineShared<Result, Args extends unknown[] = []>(
  composable: (...args: Args) => Result,
  options?: LiteOptions,
): LiteHandle<Result, Args>
export function defineShared(composable: Callable, options: LiteOptions = {}): unknown {
  if (process.env.NODE_ENV !== 'production') checkComposable(composable, options, 'defineShared')
  const definition = define(composable, options)
  const find = (): Scope | undefined => litePage().scopes.get(definition) as Scope | undefined
  const findAndTrack = (): Scope | undefined => {
    void definition.changed.value
    return find()
  }
  const reset = (): void => find()?.reset()

  function handle(...args: unknown[]): unknown {
    const instance = currentInstance() ?? null
    if (!isShared(instance)) return composable(...args)
    return (find() ?? new Scope(definition)).join(instance, args)
  }

  const members = {
    [liteKey]: definition,
    get subscribers() {
      return findAndTrack()?.consumers.size ?? 0
    },
    get active() {
      return !!findAndTrack()?.run
    },
    peek: () => find()?.peek(),
    reset,
    dispose: () => find()?.dispose(),
    acquire: (...args: unknown[]) => leaseOf(() => handle(...args), reset),
  }
  if (process.env.NODE_ENV !== 'production') checkDefinition(definition, handle, 'defineShared')
  return withMembers(handle, members)
}
