import { nextTick, watch, type App, type ObjectPlugin } from 'vue'
import { tryCaller } from '../caller/caller'
import { hostOf } from '../caller/hosts'
import { hasDom } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import type { RegistryState } from '../lifetime/records'
import { contextOf } from '../vue/app'
import { detachedScope } from '../vue/effect-scope'
import { followNavigations, type BridgedRouter } from './navigations'
import { isPageComing } from './page'
import { WaitingScopes } from './waiting'

export type { BridgedRouter }

/** Vue has no hook for "a transition is over", so a page that is slow to come is polled. */
const POLL_MS = 15

/**
 * A Vue plugin. From the start of a navigation until its page has mounted, no scope ends for want
 * of consumers. Then those that nobody took do.
 *
 * @example
 * app.use(router).use(bridgeRoutes(router))
 */
export function bridgeRoutes(router: BridgedRouter): ObjectPlugin<[]> {
  if (typeof router?.afterEach !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Pass what createRouter() returned.'
    fail('bridgeRoutes', 'the argument is not a router', fix, TypeError)
  }
  return {
    install(app: App): void {
      // On a server, scopes end with their request.
      if (hasDom()) bridge(app, router)
    },
  }
}

function bridge(app: App, router: BridgedRouter): void {
  const host = hostOf(contextOf(app))
  const held = new Map<RegistryState, WaitingScopes>()
  let latest: object | undefined

  function hold(): void {
    const registry = app.runWithContext(tryCaller)?.registry
    if (registry && !held.has(registry)) held.set(registry, new WaitingScopes(registry))
  }

  function release(): void {
    latest = undefined
    const released = [...held.values()]
    // First, because a cleanup may start the next navigation.
    held.clear()
    for (const scopes of released) scopes.release()
  }

  const effects = detachedScope()
  const onRouteChange = (): void => held.forEach((scopes) => scopes.onRouteChange())
  effects.run(() => watch(() => router.currentRoute.value, onRouteChange, { flush: 'sync' }))

  const stop = followNavigations(router, async (navigation) => {
    latest = navigation
    hold()
    // The first navigation begins while the app is being set up, maybe before its registry.
    queueMicrotask(() => latest && hold())
    await navigation
    await nextTick().catch(() => {})
    while (latest === navigation && isPageComing(app, host.root, router)) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS))
    }
    if (latest === navigation) release()
  })

  const { mount } = app
  app.mount = (...args) => {
    const root = mount(...args)
    host.root ??= root?.$
    return root
  }
  app.onUnmount(() => {
    stop()
    effects.stop()
    release()
  })
}
