import { definitionOfScope, extensionsOf, type Definition } from '../handle/extension'
import { definitionOf } from '../handle/handle'
import { createRegistry, stateOf, type Registry } from '../handle/registry'
import type { AnyHandle, ConsumerInfo, ScopeInfo } from '../handle/types'
import { context } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import type { RegistryState } from '../lifetime/records'
import type { Callable } from '../view/shapes'

/** A registry that is also the default, with or without a DOM, until it is disposed. */
export interface TestRegistry extends Registry {
  /** Throws if a scope still has consumers, naming each scope and who holds it. */
  assertNoLeaks(): void
}

/** A handle, and the composable to run in place of its own. */
export type Override<Target extends AnyHandle> = readonly [
  handle: Target,
  composable: NoInfer<NonNullable<Target['~composable']>>,
]

/** The options of `createTestRegistry`. */
export interface TestRegistryOptions<Targets extends readonly AnyHandle[]> {
  overrides?: { readonly [Index in keyof Targets]: Override<Targets[Index]> }
}

/** The page's own default, then each test registry that has displaced it. */
let defaults: (RegistryState | undefined)[] = []

/**
 * Makes an empty registry the default, so that a test starts clean.
 *
 * @example
 * const registry = createTestRegistry({ overrides: [[useUser, () => ({ name: ref('Ada') })]] })
 * // ...mount, assert, unmount...
 * registry.assertNoLeaks()
 * registry.dispose()
 */
export function createTestRegistry<Targets extends readonly AnyHandle[] = []>(
  options: TestRegistryOptions<Targets> = {},
): TestRegistry {
  const registry = createRegistry()
  const state = stateOf(registry, 'createTestRegistry')
  const overrides = readOverrides(options.overrides ?? [])
  const stored = new Map<string, string>()
  state.actsAsPage = true
  state.testStorage = {
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, text) => stored.set(key, text),
    removeItem: (key) => stored.delete(key),
  }
  extensionsOf(state).push({
    name: 'overrides',
    onStart(run) {
      run.composable = overrides.get(definitionOfScope(run.scope)) ?? run.composable
    },
  })
  if (!defaults.length) defaults.push(context.page)
  defaults.push((context.page = state))
  context.installed.push(state)

  const { dispose } = registry
  return Object.assign(registry, {
    dispose(): void {
      dispose()
      if (!defaults.includes(state)) return
      context.installed = context.installed.filter((other) => other !== state)
      defaults = defaults.filter((other) => other !== state)
      context.page = defaults.length > 1 ? defaults.at(-1) : defaults.pop()
    },
    assertNoLeaks(): void {
      const held = registry.scopes().filter((scope) => scope.subscribers)
      if (held.length) fail('assertNoLeaks', `still in use:\n${held.map(describeLeak).join('\n')}`)
    },
  })
}

function readOverrides(overrides: unknown): Map<Definition, Callable> {
  const refuse = (subject: string | undefined, cause: string): never => {
    const fix = process.env.NODE_ENV !== 'production' && 'Use a list of [handle, composable] pairs.'
    return fail(subject, cause, fix, TypeError)
  }
  if (!Array.isArray(overrides)) return refuse('createTestRegistry', 'overrides is not a list')
  return new Map(
    overrides.map((pair: unknown[] | undefined, index) => {
      const definition =
        definitionOf(pair?.[0]) ?? refuse('createTestRegistry', `overrides[${index}] has no handle`)
      if (typeof pair?.[1] !== 'function') refuse(definition.name, 'its override is not a function')
      return [definition, pair![1] as Callable]
    }),
  )
}

function describeLeak({ name, keyed, key, consumers }: ScopeInfo): string {
  const printable = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' || typeof value === 'symbol' ? String(value) : value
  const suffix = keyed ? `(${JSON.stringify(key, printable)})` : ''
  return `  ${name ?? 'anonymous'}${suffix} is held by ${consumers.map(nameConsumer).join(', ')}`
}

function nameConsumer({ type, name, trace }: ConsumerInfo): string {
  if (type === 'component') return `<${name ?? 'Anonymous'}>`
  if (type === 'scope') return `the scope ${name ?? 'anonymous'}`
  if (type === 'effectScope') return 'an effect scope'
  if (name) return `the provider <${name}>`
  return trace ? `a lease taken ${trace.split('\n')[0]!.trim()}` : 'a lease'
}
