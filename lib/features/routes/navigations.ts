import { watch } from 'vue'
import { detachedScope } from '../../core/vue/effect-scope'

/** A route, as far as `bridgeRoutes` reads it. */
interface Route {
  fullPath: string
  redirectedFrom?: { fullPath: string } | undefined
  matched: readonly {
    components?: Record<string, unknown> | null | undefined
  }[]
}

/** The part of Vue Router that `bridgeRoutes` uses. */
export interface BridgedRouter {
  readonly currentRoute: { readonly value: Route }
  readonly options: { history: { listen(listener: (to: string) => void): () => void } }
  listening: boolean
  push(to: never): Promise<unknown>
  replace(to: never): Promise<unknown>
  isReady(): Promise<void>
  afterEach(hook: (to: Route, from: Route, failure: unknown) => void): () => void
  onError(handler: (error: unknown, to: Route) => void): () => void
}

const ignore = (): void => {}

/** Calls back the moment a navigation is confirmed. Returns a stop function. */
export const onRouteChange = (router: BridgedRouter, callback: () => void): (() => void) =>
  detachedScope().run(() => watch(() => router.currentRoute.value, callback, { flush: 'sync' }))!

/**
 * Calls back as each navigation starts, with a promise that resolves when the router has finished
 * it, redirects included. `beforeEach` would be too late: the app's own guards come before it.
 */
export function followNavigations(
  router: BridgedRouter,
  onStart: (navigation: Promise<unknown>) => void,
): () => void {
  let isFollowing = true
  for (const name of ['push', 'replace'] as const) {
    const navigate = router[name]
    router[name] = (...args) => {
      const navigation = navigate(...args)
      if (isFollowing) onStart(navigation.catch(ignore))
      // A new promise, so that a rejection which the caller drops is still unhandled.
      return navigation.then()
    }
  }
  const first = new Promise((resolve) => {
    router.isReady().then(resolve, resolve)
    // A router whose first navigation is refused never gets ready.
    const stop = router.afterEach(() => resolve(stop()))
  })
  onStart(first)
  // Until then the router ignores the back button.
  let isStarted = false
  void first.then(() => (isStarted = true))
  const stopListening = router.options.history.listen((path) => {
    if (isStarted && router.listening) onStart(endOfHistoryMove(router, path))
  })
  return () => {
    isFollowing = false
    stopListening()
  }
}

/** The back and forward buttons give no promise. */
function endOfHistoryMove(router: BridgedRouter, path: string): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      stops.forEach((stop) => stop())
      resolve()
    }
    // A failure may be that of an older navigation, which this one has overtaken.
    const endIfOwn = (to: Route): void => {
      if ((to.redirectedFrom ?? to).fullPath === path) end()
    }
    const stops = [
      // Not in `afterEach`, which an earlier hook that throws would cut short.
      onRouteChange(router, end),
      router.afterEach(endIfOwn),
      router.onError((error, to) => {
        // The router logs an error itself only while it has no handler.
        console.error(error)
        endIfOwn(to)
      }),
    ]
  })
}
