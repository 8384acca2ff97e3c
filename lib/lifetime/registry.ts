import { batch } from './batch'
import { nextId } from './context'
import { dispose } from './dispose'
import { dependentsFirst } from './graph'
import type { Blueprint, Host, RegistryState, Scope, Slot, Subtree } from './records'
import { ResultView } from './views'

export const createRegistryState = (): RegistryState => ({
  scopes: Object.create(null) as Record<Slot, Scope>,
  hosts: [],
  ids: ['shared-', 0, 0],
  extensions: [],
})

/** Makes a scope that has not started. */
export function createScope(
  blueprint: Blueprint,
  registry: RegistryState,
  slot: Slot,
  host: Host,
  subtree: Subtree | undefined,
): Scope {
  const scope: Scope = {
    id: nextId(),
    createdAt: Date.now(),
    blueprint,
    registry,
    slot,
    subtree,
    consumers: new Map(),
    state: 'new',
    host,
    injectable: subtree?.injectable,
    args: undefined!,
    run: undefined!,
    view: undefined!,
    runs: 0,
    listedAt: 0,
    claimed: false,
    stage: 0,
    depth: 0,
    starter: undefined,
  }
  scope.view = new ResultView(scope)
  return scope
}

/** In the order in which their first runs returned. Failed ones, which are not live, come first. */
export const scopesOf = (registry: RegistryState | undefined): Scope[] =>
  Object.values(registry?.scopes ?? {}).sort((a, b) => a.listedAt - b.listedAt)

export function disposeAll(registry: RegistryState): void {
  for (const extension of registry.extensions) extension.onClear?.()
  // A cleanup may start another scope. The bound ends cleanups that keep starting each other.
  for (let pass = 0; pass < 10; pass++) {
    const newestFirst = scopesOf(registry).reverse()
    if (!newestFirst.length) return
    batch(() => {
      for (const scope of dependentsFirst(newestFirst)) dispose(scope, 'registry')
    })
  }
}
