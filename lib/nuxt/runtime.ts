// Runs inside the Nuxt app, on both sides.
import { extensionsOf, type Extension } from '../core/handle/extension'
import { createRegistry, stateOf, type Registry } from '../core/handle/registry'
import { hydrate } from '../ssr/index'
import { refetchOnReset } from './fetched-data'
import type { NuxtApp } from './nuxt-app'
import { routeBeingEntered } from './route'

export { serveRequest } from './request'

/** What the generated plugin imports from Nuxt. */
interface NuxtParts {
  clearNuxtData(key: string): void
  PageRouteSymbol: symbol
}

/** Gives a Nuxt app its registry. */
export function connectNuxt(
  nuxtApp: NuxtApp,
  { clearNuxtData, PageRouteSymbol }: NuxtParts,
): Registry {
  const registry = createRegistry()
  nuxtApp.vueApp.use(registry)
  extensionsOf(stateOf(registry, 'nuxt')).push(
    middlewareHoldsNothing(nuxtApp),
    routeBeingEntered(nuxtApp, PageRouteSymbol),
  )
  refetchOnReset(nuxtApp, clearNuxtData)
  if (nuxtApp.payload.lifetimes) hydrate(registry, nuxtApp.payload.lifetimes)
  return registry
}

/**
 * Nuxt runs plugins, middleware and hooks in one app-long effect scope. A plugin does live that
 * long; middleware must not pin what it calls.
 */
function middlewareHoldsNothing(nuxtApp: NuxtApp): Extension {
  let inPlugins = true
  nuxtApp.hook('app:created', () => {
    inPlugins = false
  })
  return {
    name: 'nuxt consumers',
    ignores: (effects) =>
      effects === nuxtApp._scope && !(inPlugins && !nuxtApp._processingMiddleware),
  }
}
