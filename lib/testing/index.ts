import { definitionOfScope, extensionsOf } from '../core/handle/extension'
import { createRegistry, stateOf, type Registry } from '../core/handle/registry'
import type { AnyHandle } from '../core/handle/types'
import { context } from '../core/lifetime/context'
import { litePage, liteScopes } from '../core/lifetime/lite-page'
import { forgetLogouts, listenToLogouts } from '../core/lifetime/logouts'
import type { RegistryState } from '../core/lifetime/records'
import { describeLite } from '../lite/integration'
import type { StoringRegistry } from '../persist/integration'
import { trackLeaks } from './leaks'
import { readOptions, type Doubles, type TestRegistryOptions } from './options'

export type { InitialState, Override, TestRegistryOptions } from './options'

/** A registry that is also the default, with or without a DOM, until it is disposed. */
export interface TestRegistry extends Registry {
  /** Throws if a scope still has consumers, naming each scope and who holds it. */
  assertNoLeaks(): void
}

/** The page's own default, then each test registry that has displaced it. */
let defaults: (RegistryState | undefined)[] = []
const doublesOf = new WeakMap<RegistryState, Doubles>()

/**
 * Makes an empty registry the default, so that a test starts clean.
 *
 * @example
 * const registry = createTestRegistry({ initialState: [[useUser, { name: 'Ada' }]] })
 * // ...mount, assert, unmount...
 * registry.assertNoLeaks()
 * registry.dispose()
 */
export function createTestRegistry<
  Targets extends readonly AnyHandle[] = [],
  Seeded extends readonly AnyHandle[] = [],
>(options: TestRegistryOptions<Targets, Seeded> = {}): TestRegistry {
  const registry = createRegistry()
  const state: StoringRegistry = stateOf(registry, 'createTestRegistry')
  const doubles = readOptions(options)
  const leaks = trackLeaks(registry, () => [
    ...registry.scopes(),
    ...liteScopes().map(describeLite),
  ])
  const stored = new Map<string, string>()
  state.actsAsPage = true
  state.testStorage = {
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, text) => stored.set(key, text),
    removeItem: (key) => stored.delete(key),
  }
  extensionsOf(state).push(leaks, {
    name: 'overrides',
    onStart(run) {
      const { scope, composable } = run
      const definition = definitionOfScope(scope)
      run.composable = doubles.composableOf({
        definition,
        slot: scope.slot,
        composable,
        isFirst: scope.runs === 1,
      })
    },
    onWipe: doubles.onWipe,
  })
  // Lite's logout belongs to no registry.
  const stopListening = listenToLogouts(({ type }, { label, reaches }) => {
    if (type === 'begin' && !reaches) doubles.onWipe({ label })
  })
  doublesOf.set(state, doubles)
  if (!defaults.length) defaults.push(context.page)
  defaults.push(state)
  context.installed.push(state)
  usePage(state)

  const { dispose } = registry
  return Object.assign(registry, {
    dispose(): void {
      dispose()
      stopListening()
      leaks.forget()
      doubles.restore()
      if (!defaults.includes(state)) return
      context.installed = context.installed.filter((other) => other !== state)
      defaults = defaults.filter((other) => other !== state)
      usePage(defaults.length > 1 ? defaults.at(-1) : defaults.pop())
    },
    assertNoLeaks: leaks.assertNone,
  })
}

/** Lite scopes are in no registry, so they end whenever the default changes. */
function usePage(page: RegistryState | undefined): void {
  for (const scope of liteScopes()) scope.dispose('registry')
  const doubles = page && doublesOf.get(page)
  const started = new WeakSet<object>()
  context.page = page
  const lite = litePage()
  // What an earlier test has left unfinished must not hold this one up.
  lite.closings = undefined
  forgetLogouts()
  lite.composableOf =
    doubles &&
    ((definition) => {
      const scope = lite.scopes.get(definition)!
      const isFirst = !started.has(scope)
      started.add(scope)
      return doubles.composableOf({
        definition: definition.family ?? definition,
        slot: definition.hash ?? '',
        composable: definition.composable,
        isFirst,
      })
    })
}
