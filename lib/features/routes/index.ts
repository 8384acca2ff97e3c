import { nextTick, type App, type ObjectPlugin } from 'vue'
import { tryCaller } from '../../core/caller/caller'
import { hostOf, noteRootOnMount } from '../../core/caller/hosts'
import { hasDom } from '../../core/lifetime/context'
import { refuse } from '../../core/lifetime/errors'
import { listenToLogouts, logoutsUnderWay, type Logout } from '../../core/lifetime/logouts'
import type { RegistryState } from '../../core/lifetime/records'
import { contextOf } from '../../core/vue/app'
import { followNavigations, onRouteChange, type BridgedRouter } from './navigations'
import { pageState } from './page'
import { WaitingScopes } from './waiting'

export type { BridgedRouter }

/** Vue has no hook for "a transition is over", so a page that is slow to come is polled. */
const POLL_MS = 15
/** How long to wait for a page that may never come, as when the app is never mounted. */
const PATIENCE_MS = 5000

/**
 * A Vue plugin. From the start of a navigation until its page has mounted, no scope ends for want
 * of consumers. Then the scopes that the new page did not take end.
 *
 * @example
 * app.use(router).use(bridgeRoutes(router))
 */
export function bridgeRoutes(router: BridgedRouter): ObjectPlugin<[]> {
  if (typeof router?.afterEach !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Pass what createRouter() returned.'
    refuse('bridgeRoutes', 'the argument is not a router', fix)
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
  let poll: ReturnType<typeof setTimeout> | undefined

  function hold(): void {
    const registry = app.runWithContext(tryCaller)?.registry
    if (registry && !held.has(registry)) held.set(registry, new WaitingScopes(registry))
  }

  function release(): void {
    latest = undefined
    clearTimeout(poll)
    releaseScopes()
  }

  function releaseScopes(): void {
    const released = [...held.values()]
    // First, because a cleanup may start the next navigation.
    held.clear()
    for (const scopes of released) scopes.release()
  }

  function releaseWhenSettled(patience = PATIENCE_MS): void {
    const isClosed = logoutsUnderWay().some(closesPages)
    const state = isClosed ? 'coming' : pageState(app, host.root, router)
    const patienceLeft = state === 'possible' ? patience - POLL_MS : patience
    if (state === 'settled' || patienceLeft <= 0) release()
    else poll = setTimeout(releaseWhenSettled, POLL_MS, patienceLeft)
  }

  const closesPages = (logout: Logout): boolean =>
    !!logout.hasBoundary && logout.reaches?.(host.provides) !== false

  // A 401 often comes in the middle of a navigation. What the old pages held is not for the new.
  const stopListening = listenToLogouts(({ type }, logout) => {
    if (type !== 'meanwhile' || !latest || !closesPages(logout)) return
    releaseScopes()
    hold()
  })

  const stopWatching = onRouteChange(router, () => held.forEach((it) => it.onRouteChange()))

  const stop = followNavigations(router, async (navigation) => {
    latest = navigation
    clearTimeout(poll)
    hold()
    // The first navigation begins while the app is being set up, maybe before its registry.
    queueMicrotask(() => latest && hold())
    await navigation
    await nextTick().catch(() => {})
    if (latest === navigation) releaseWhenSettled()
  })

  noteRootOnMount(host)
  app.onUnmount(() => {
    stop()
    stopWatching()
    stopListening()
    release()
  })
}
