import type { Handle, SharedOptions } from '../../core/handle/types'

/** The second argument of `useStateEffect`. */
export interface UseStateEffectConfig<Result = unknown> extends Omit<
  SharedOptions<Result>,
  'name' | 'destroy'
> {
  /** The key that the view comes under. Defaults to `state`. */
  name?: string | null
  /** `false` (the default) keeps the scope, `true` ends it with its last consumer, and `'custom'` keeps it until a label resets it. */
  destroy?: boolean | 'custom' | null
  /** Logs nothing: devtools replace it. */
  debug?: boolean
}

/** What a component passes to a `useStateEffect` handle. */
export interface UseStateEffectOptions<Addons = Record<string, unknown>> {
  /** The values of `props.stateEffectDestroyLabel` that reset the scope. */
  readonly destroyLabels?: readonly string[]
  /** The component's props. */
  readonly props?: object
  /** Anything else for the composable. */
  readonly addons?: Addons
}

/** A composable for `useStateEffect`. It gets the options of the call that starts or resets it. */
export type StateEffectComposable<Addons, Result> = (
  options: UseStateEffectOptions<Addons> & { readonly addons: Addons },
) => Result

/** A handle whose view comes wrapped under `Name`. */
export type StateEffectHandle<Name extends string, Addons, Result> = Handle<
  { readonly [Key in Name]: Result },
  [options?: UseStateEffectOptions<Addons>],
  StateEffectComposable<Addons, Result>
>

/**
 * What a composable's first parameter is taken for when it has no annotation. The `number` lets
 * TypeScript give `(start = 0) => ...` the type of its default instead.
 */
export type InferringComposable<Addons, Result> = (
  options: Parameters<StateEffectComposable<Addons, Result>>[0] & number,
) => Result

/** `Then` for the one type that turns checking off, which would leave parameters without a type. */
export type IfUnchecked<Given, Then, Else> = 0 extends 1 & Given ? Then : Else
