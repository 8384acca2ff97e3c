import { ref, shallowRef, type EffectScope, type Ref } from 'vue'
import { define } from '../core/handle/define'
import type { Access, Extension } from '../core/handle/extension'
import { createHandle } from '../core/handle/handle'
import { share } from '../core/handle/share'
import type { Handle, SharedOptions } from '../core/handle/types'
import { refuse } from '../core/lifetime/errors'
import { asLease } from '../core/lifetime/holders'
import { guard } from '../core/lifetime/notify'
import type { Scope, View } from '../core/lifetime/records'
import { detachedScope, guardCleanups } from '../core/vue/effect-scope'
import { warnOfUnknownOptions } from '../core/warnings/index'
import { copyData } from './copy'

/** Runs once a run. `data` is what `defineStore` was given. */
export type StorePlugin<State> = (
  state: Ref<State>,
  options: StoreOptions<State>,
  data: State,
) => void

/** The third argument of `defineStore`. */
export interface StoreOptions<State> extends Pick<SharedOptions, 'name' | 'labels'> {
  plugins?: readonly StorePlugin<State>[]
  /** Holds the state in a `shallowRef`. */
  shallow?: boolean
  /** `false` keeps a named store's state on the server. */
  hydrate?: boolean
}

/** A handle whose calls return what `setup` returns. `peek()` runs no `setup`, and gives the ref. */
export interface StoreHandle<State, View, Args extends unknown[]> extends Omit<
  Handle<View, Args, () => Ref<State>>,
  'peek'
> {
  (...args: Args): View
  peek(): Ref<State> | undefined
}

type Setup = (state: unknown, ...args: unknown[]) => unknown

/** The effects of each store's first `setup`. They live with the scope, through its resets. */
const firstEffects = new WeakMap<Scope, EffectScope>()
/** Whether the `setup` that is executing belongs to a store's second or later call. */
let inLaterSetup = false

/**
 * The drop-in for `vue-shared-store`: shares one ref of `data`, and keeps it.
 *
 * @example
 * const useCount = defineStore(0)
 */
export function defineStore<State, View = Ref<State>, Args extends unknown[] = []>(
  data: State,
  setup?: null,
  options?: StoreOptions<State>,
): StoreHandle<State, NoInfer<View>, Args>
/**
 * Shares one ref of `data`. Every call runs `setup` and returns its result.
 *
 * @example
 * const useCount = defineStore(0, (state) => ({ increment: () => state.value++ }))
 */
export function defineStore<State, View = unknown, Args extends unknown[] = []>(
  data: State,
  setup: ((state: Ref<State>, ...args: Args) => View) | undefined,
  options?: StoreOptions<State>,
): StoreHandle<State, View, Args>
export function defineStore<State>(
  data: State,
  setup?: unknown,
  given?: StoreOptions<State>,
): unknown {
  const options = given ?? {}
  const { name, labels, hydrate, plugins, shallow = false } = options
  if (setup != null && typeof setup !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Options go third: (data, null, options).'
    refuse(name, 'setup is not a function', fix)
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions(
      name,
      given,
      { name: true, labels: true, hydrate: true, plugins: true, shallow: true },
      { taker: 'defineStore', isOpen: !!plugins?.length },
    )
  }
  const store: Extension = {
    name: 'defineStore',
    call(caller, definition, args) {
      const view = share(caller, definition, [])
      try {
        return setup ? runSetup(view, setup as Setup, args) : view
      } catch (error) {
        // Nobody gets a lease to release.
        if (asLease(caller.holder)) caller.consumer?.stop()
        throw error
      }
    },
    onChange(scope) {
      if (scope.state === 'disposed') stopFirstEffects(scope)
    },
  }
  const definition = define(
    () => (shallow ? shallowRef : ref)(copyData(data, shallow)),
    { name, labels, hydrate, plugins: plugins as never, destroy: false },
    store,
  )
  definition.options.plugins = plugins?.map(
    (plugin) => (_, state) => plugin(state as Ref<State>, options, data),
  )
  return createHandle(definition)
}

/** Another name for `defineStore`. */
export const defineSharedStore: typeof defineStore = defineStore

/** Inside a store's `setup`: `false` during the first call, `true` in later ones. */
export const isStoreActive = (): boolean => inLaterSetup

function runSetup(view: View, setup: Setup, args: unknown[]): Access {
  const { scope } = view
  const outer = inLaterSetup
  const later = (inLaterSetup = firstEffects.has(scope) || scope.state === 'disposed')
  if (!later) firstEffects.set(scope, detachedScope())
  try {
    // The current instance stays the caller's, so hooks do too.
    if (later) return { scope, value: setup(view.value, ...args) }
    // These effects outlive their caller, so they get the view that follows every reset.
    return { scope, value: firstEffects.get(scope)!.run(() => setup(scope.view.value, ...args)) }
  } catch (error) {
    if (!later) stopFirstEffects(scope)
    throw error
  } finally {
    inLaterSetup = outer
  }
}

function stopFirstEffects(scope: Scope): void {
  const effects = firstEffects.get(scope)
  if (!effects) return
  firstEffects.delete(scope)
  guardCleanups(effects, (cleanup) => guard(scope, cleanup))
  guard(scope, () => effects.stop())
}
