import { findCaller, type Caller } from '../../core/caller/caller'
import { checkOptionNames } from '../../core/handle/check-options'
import { define } from '../../core/handle/define'
import {
  wrappedKey,
  type Access,
  type Definition,
  type Extension,
} from '../../core/handle/extension'
import { createHandle, definitionOf } from '../../core/handle/handle'
import { findScope, peek, share } from '../../core/handle/share'
import { componentInSetup, passOnProvided } from '../../core/handle/subtree'
import { hasDom } from '../../core/lifetime/context'
import { warn } from '../../core/lifetime/errors'
import type { View } from '../../core/lifetime/records'
import { warnOfUnknownOptions } from '../../core/warnings/index'
import { applyLabel, withLastAddons } from './destroy-label'
import type {
  IfUnchecked,
  InferringComposable,
  StateEffectComposable,
  StateEffectHandle,
  UseStateEffectConfig,
} from './types'

export type {
  StateEffectComposable,
  StateEffectHandle,
  UseStateEffectConfig,
  UseStateEffectOptions,
} from './types'

/** The original's own generic: `useStateEffect<typeof composable>(composable)`. */
export function useStateEffect<Composable extends (...args: never[]) => unknown = never>(
  composable: NoInfer<IfUnchecked<Composable, (...args: Composable[]) => unknown, Composable>>,
  config?: UseStateEffectConfig,
): StateEffectHandle<
  string,
  IfUnchecked<Composable, Composable, Record<string, unknown>>,
  ReturnType<Composable>
>
/**
 * The drop-in for `vue-use-state-effect`: a handle that keeps its scope by default,
 * and gives the view under `state`.
 *
 * @example
 * const useShared = useStateEffect(() => ({ count: ref(0) }))
 * const { state: { count } } = useShared()
 */
export function useStateEffect<Addons = Record<string, unknown>, Result = Record<string, unknown>>(
  composable: InferringComposable<Addons, Result>,
  config?: UseStateEffectConfig<NoInfer<Awaited<Result>>> & { name?: null },
): StateEffectHandle<'state', Addons, Result>
/** The drop-in for `vue-use-state-effect`, with the view under `config.name`. */
export function useStateEffect<
  Addons = Record<string, unknown>,
  Result = Record<string, unknown>,
  Name extends string = string,
>(
  composable: InferringComposable<Addons, Result>,
  config: UseStateEffectConfig<NoInfer<Awaited<Result>>> & { name?: Name | null },
): StateEffectHandle<Name, Addons, Result>
/** With only `Addons` given, TypeScript infers nothing else. Give `Result` too, to type the view. */
export function useStateEffect<Addons = never>(
  composable: [Addons] extends [never] ? never : StateEffectComposable<NoInfer<Addons>, unknown>,
  config?: Omit<UseStateEffectConfig, 'hydrate' | 'plugins'>,
): StateEffectHandle<string, Addons, Record<string, unknown>>
/** Any other composable, such as one of VueUse's, or a config in a variable. */
export function useStateEffect<Result, Name extends string = 'state'>(
  composable: (...args: never[]) => Result,
  config?: UseStateEffectConfig & { name?: Name | null },
): StateEffectHandle<Name, Record<string, unknown>, Result>
export function useStateEffect(composable: unknown, config?: UseStateEffectConfig): unknown {
  if (process.env.NODE_ENV !== 'production') {
    checkOptionNames('useStateEffect', composable, config, { debug: true })
  }
  const { name, destroy, debug, ...rest } = config ?? {}
  const options = {
    ...rest,
    name: name ?? undefined,
    destroy: destroy !== 'custom' && (destroy ?? false),
  }
  const handle = createHandle(define(composable, options, stateEffect(!!destroy, !!debug)))
  handle.peek = () => {
    const definition = definitionOf(handle)!
    const view = peek(findCaller(definition.name), definition.slot)
    return view && wrap(view, definition).value
  }
  return handle
}

function stateEffect(takesLabels: boolean, debug: boolean): Extension {
  /** The components whose label has been applied. */
  const seen = new WeakSet<object>()
  return {
    name: 'useStateEffect',
    call(caller, definition, args) {
      if (process.env.NODE_ENV !== 'production' && debug) pointToDevtools(caller, definition)
      if (process.env.NODE_ENV !== 'production' && takesLabels) {
        // The composable gets this object too.
        warnOfUnknownOptions(definition.name, args[0], { destroyLabels: true }, { isOpen: true })
      }
      if (takesLabels) applyLabel(caller, definition, args, seen)
      const known = findScope(caller, definition.slot)
      const view = share(caller, definition, known ? withLastAddons(args, known) : args)
      // In the original the composable ran in its caller, and so provided to its descendants.
      const component = componentInSetup(caller)
      if (component) passOnProvided(view.scope, component)
      return wrap(view, definition)
    },
    onCreate(scope, caller) {
      scope.injectable ??= caller.instance?.parent?.provides
    },
  }
}

const wrapped = new WeakMap<View, Access>()

function wrap(view: View, { options }: Definition): Access {
  const known = wrapped.get(view)
  if (known) return known
  // The original spread the result into an object, so even no result can be destructured.
  const nothing = {}
  const value = {
    get [options.name || 'state']() {
      return view.value ?? nothing
    },
  }
  const access = { scope: view.scope, value }
  Object.defineProperty(value, wrappedKey, { get: () => view.value })
  wrapped.set(view, access)
  return access
}

/** The devtools plugin leaves this mark on its app. */
const devtoolsKey = Symbol.for('vue-lifetimes.devtools')
let pointed = false

function pointToDevtools({ host }: Caller, { name }: Definition): void {
  if (pointed || !hasDom() || devtoolsKey in host.provides) return
  pointed = true
  const fix = "Add app.use(devtools), from 'vue-lifetimes/devtools', to see its state and resets."
  warn(name, 'debug logs no state, and the devtools plugin is missing', fix)
}
