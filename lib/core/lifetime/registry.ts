import { batch } from './batch'
import { dispose } from './dispose'
import { dependentsOf } from './graph'
import { dependentsFirst } from './order'
import type { RegistryState, Scope, Slot } from './records'

export const createRegistryState = (): RegistryState => ({
  scopes: Object.create(null) as Record<Slot, Scope>,
  hosts: [],
  ids: ['shared-', 0, 0],
  extensions: [],
})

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
      for (const scope of dependentsFirst(newestFirst, dependentsOf)) dispose(scope, 'registry')
    })
  }
}
