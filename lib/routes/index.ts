import { hasInjectionContext, nextTick, type App, type ObjectPlugin } from 'vue'
import { tryCaller } from '../caller/caller'
import { hostOf } from '../caller/hosts'
import { extend, keepUnused } from '../handle/keep-unused'
import { passThrough } from '../lifetime/consumers'
import { hasDom } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import type { RegistryState, Scope } from '../lifetime/records'
import { contextOf } from '../vue/app'
import { followNavigations, type BridgedRouter } from './navigations'
import { isPageComing } from './page'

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
  const releases = new Map<RegistryState, () => void>()
  let latest: object | undefined

  function hold(): void {
    const registry = app.runWithContext(tryCaller)?.registry
    if (registry && !releases.has(registry)) releases.set(registry, holdScopes(registry))
  }

  function release(): void {
    latest = undefined
    releases.forEach((release) => release())
    releases.clear()
  }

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
    release()
  })
}

function holdScopes(registry: RegistryState): () => void {
  const forPage = new WeakSet<Scope>()
  const paused = new WeakSet<Scope>()
  const remove = extend(registry, {
    name: 'bridgeRoutes',
    // What a guard starts is for the page. Any other code outside components may keep its view.
    onCreate(scope, { consumer, instance, run }) {
      if (!hasInjectionContext() || consumer || instance || run) return
      forPage.add(scope)
      passThrough(scope)
    },
    // The old page's watchers must not fetch for the new route, unless the new page takes them.
    keeps(scope, reason) {
      if (reason !== 'unused' || forPage.has(scope)) return false
      paused.add(scope)
      scope.run.effects.pause()
      return false
    },
    onChange(scope) {
      if (scope.consumers.size && paused.delete(scope)) scope.run.effects.resume()
    },
  })
  const release = keepUnused(registry)
  return () => {
    remove()
    release()
  }
}
