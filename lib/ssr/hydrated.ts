import type { Ref } from 'vue'
import { currentRun } from '../core/handle/use-lifetime'
import { refuse, warn } from '../core/lifetime/errors'
import type { Blueprint, RegistryState, Scope } from '../core/lifetime/records'
import { isStateObject, isStateRef } from '../core/view/state'
import { hydrationOf } from './hydration'
import { addressOf, crosses, identify, optionsOf, type CarryingRun } from './snapshot'

/**
 * Inside a shared composable, sends state that it does not return. In the browser the server's
 * value is there when this returns.
 *
 * @example
 * const loaded = hydrated('news:loaded', ref(false))
 */
export function hydrated<State extends Ref | object>(key: string, state: State): State {
  const run: CarryingRun = currentRun('hydrated')
  const reject = (cause: string, fix: string | false): never =>
    refuse(run.scope.blueprint.name, `hydrated(${String(key)}) ${cause}`, fix)
  if (typeof key !== 'string' || !(isStateRef(state) || isStateObject(state))) {
    reject(
      'needs a string and a writable ref or reactive object',
      process.env.NODE_ENV !== 'production' && "For example: hydrated('news:loaded', ref(false)).",
    )
  }
  if (run.carried?.has(key)) {
    reject('was called twice', process.env.NODE_ENV !== 'production' && 'Give each its own key.')
  }
  ;(run.carried ??= new Map()).set(key, state)
  if (process.env.NODE_ENV !== 'production') warnOfSharedKey(run.scope, key)
  hydrationOf(run.scope.registry)?.restore(run, state, key)
  return state
}

/** In each registry, the handles without a name that have used an address. */
const users = new WeakMap<RegistryState, Map<string, Set<Blueprint>>>()

function warnOfSharedKey(scope: Scope, key: string): void {
  if (optionsOf(scope).name || !crosses(scope)) return
  const byAddress = users.get(scope.registry) ?? new Map<string, Set<Blueprint>>()
  const address = identify(addressOf(scope, key))
  const handles = byAddress.get(address) ?? new Set()
  if (handles.size && !handles.has(scope.blueprint)) {
    warn(
      scope.blueprint.name,
      `another handle without a name also uses hydrated('${key}'), and each may get the other's value`,
      'Give the handles a name option, or give each its own key.',
    )
  }
  users.set(scope.registry, byAddress.set(address, handles.add(scope.blueprint)))
}
