import type { Ref } from 'vue'
import { isResetBy, type Definition, type Wipe } from '../core/handle/extension'
import { definitionInBoth } from '../core/handle/handle'
import type { AnyHandle } from '../core/handle/types'
import type { AnyDefinition } from '../core/lifetime/both-entries'
import { checkFunction, refuse } from '../core/lifetime/errors'
import { isBareThenable, type Callable } from '../core/view/shapes'
import { warnOfUnknownOptions } from '../core/warnings/index'
import { seed } from './seed'
import { Spies, type ActionOptions } from './spies'

/** A handle, and the composable to run in place of its own. */
export type Override<Target extends AnyHandle> = readonly [
  handle: Target,
  composable: NoInfer<NonNullable<Target['~composable']>>,
]

/** An object may be given in part, and is merged into the default. */
type Patch<Value> = Value extends
  readonly unknown[] | Date | Map<unknown, unknown> | Set<unknown> | ((...args: never[]) => unknown)
  ? Value
  : Value extends object
    ? { [Key in keyof Value]?: Patch<Value[Key]> }
    : Value

type ValuesOf<Result> =
  Result extends Ref<infer Value>
    ? { value?: Patch<Value> }
    : { [Key in keyof Result]?: Patch<Result[Key] extends Ref<infer Value> ? Value : Result[Key]> }

/** A handle, and values by member. A function gets the composable's arguments, such as its key. */
export type InitialState<Target extends AnyHandle> = readonly [
  handle: Target,
  values: NoInfer<
    NonNullable<Target['~composable']> extends (...args: infer Args) => infer Result
      ? ValuesOf<Awaited<Result>> | ((...args: Args) => ValuesOf<Awaited<Result>>)
      : never
  >,
]

/** The options of `createTestRegistry`. */
export interface TestRegistryOptions<
  Targets extends readonly AnyHandle[],
  Seeded extends readonly AnyHandle[] = [],
> extends ActionOptions {
  overrides?: { readonly [Index in keyof Targets]: Override<Targets[Index]> }
  /** What a scope holds once its composable has returned. A reset goes back to the real defaults. */
  initialState?: { readonly [Index in keyof Seeded]: InitialState<Seeded[Index]> }
}

/** One run, as a test's options see it. */
export interface TestedRun {
  definition: AnyDefinition
  /** Tells the scopes of one handle apart. */
  slot: string
  composable: Callable
  isFirst: boolean
}

/** What a test registry does with its options. */
export interface Doubles {
  /** What to run in place of the composable. */
  composableOf(run: TestedRun): Callable
  /** What a wipe resets starts from the real defaults, even if it is not live at the time. */
  onWipe(wipe: Wipe): void
  /** Takes the doubles out of the results again. */
  restore(): void
}

export function readOptions(
  options: ActionOptions & { overrides?: unknown; initialState?: unknown },
): Doubles {
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions('createTestRegistry', options, {
      overrides: true,
      initialState: true,
      createSpy: true,
      stubActions: true,
    })
  }
  const overrides = readPairs(options.overrides, 'overrides', 'composable')
  const states = readPairs(options.initialState, 'initialState', 'values')
  for (const [{ name }, composable] of overrides) {
    if (typeof composable !== 'function')
      reject(name, 'its override is not a function', 'composable')
  }
  for (const [{ name }, values] of states) {
    if (Object(values) !== values) reject(name, 'its initialState is not an object', 'values')
  }
  const { createSpy, stubActions = false } = options
  if (createSpy !== undefined) checkFunction(createSpy, 'createTestRegistry', 'createSpy')
  if (!['boolean', 'function'].includes(typeof stubActions) && !Array.isArray(stubActions)) {
    refuse('createTestRegistry', 'stubActions is invalid', 'Use true, names or a function.')
  }

  const known = new Map<AnyDefinition, Map<string, { spies: Spies; isReset?: boolean }>>()
  const wipes: Wipe[] = []
  const restorers: (() => void)[] = []
  const onDispose = (restore: () => void): unknown => restorers.unshift(restore)

  function composableOf({ definition, slot, composable: own, isFirst }: TestedRun): Callable {
    const composable = (overrides.get(definition) as Callable | undefined) ?? own
    const scopes = known.get(definition) ?? new Map()
    const scope = scopes.get(slot) ?? { spies: new Spies(definition.name, options, onDispose) }
    known.set(definition, scopes.set(slot, scope))
    scope.isReset ||=
      !isFirst || wipes.some((wipe) => isResetBy(wipe, definition as Definition, slot))
    const values = scope.isReset ? undefined : states.get(definition)
    if (!values && !createSpy && !stubActions) return composable
    return (...args) => {
      const prepare = (returned: unknown): unknown => {
        const given = typeof values === 'function' ? values(...args) : values
        const result = createSpy || stubActions ? scope.spies.install(returned) : returned
        if (given) seed(result, definition.name, given)
        return result
      }
      const result = composable(...args)
      return isBareThenable(result) ? result.then(prepare) : prepare(result)
    }
  }

  return {
    composableOf,
    onWipe: (wipe) => wipes.push(wipe),
    restore: () => restorers.splice(0).forEach((restore) => restore()),
  }
}

function reject(subject: string | undefined, cause: string, second: string): never {
  const fix = process.env.NODE_ENV !== 'production' && `Use a list of [handle, ${second}] pairs.`
  return refuse(subject, cause, fix)
}

function readPairs(
  pairs: unknown = [],
  option: string,
  second: string,
): Map<AnyDefinition, unknown> {
  if (!Array.isArray(pairs)) return reject('createTestRegistry', `${option} is not a list`, second)
  return new Map(
    pairs.map((pair: unknown[] | undefined, index) => [
      definitionInBoth(pair?.[0]) ??
        reject('createTestRegistry', `${option}[${index}] has no handle`, second),
      pair![1],
    ]),
  )
}
