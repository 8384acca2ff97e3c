// An app keeps its context, its container and the end of its server render to itself.
import { ssrContextKey, type App, type AppContext } from 'vue'

export type Provides = Record<PropertyKey, unknown>

/** The context behind an app, which is also what its components point to. */
export const contextOf = (app: App): AppContext => app._context

/** Whether a renderer has mounted the app, which the server renderer never does. */
export const isAppMounted = (app: App | undefined): boolean => !!app?._container

/** Whether the server renderer has taken up the app that provides these. */
export const isServerRendered = (provides: Provides): boolean => ssrContextKey in provides

let abandonedRenders: FinalizationRegistry<() => void> | undefined
// Out here, because a closure of `onRenderEnd` would pin the first request for good.
const call = (end: () => void): void => end()

/**
 * The server renderer unmounts nothing, but it calls everything in this list when it ends.
 * Older versions of Vue skip the list if the render rejects, and only drop the render's context.
 */
export function onRenderEnd(provides: Provides, callback: () => void): void {
  const render = provides[ssrContextKey] as { __watcherHandles?: (() => unknown)[] } | undefined
  if (!render) return
  const ending = (render.__watcherHandles ??= [])
  ending.push(callback)
  if (!globalThis.FinalizationRegistry) return
  ;(abandonedRenders ??= new FinalizationRegistry(call)).register(render, callback, callback)
  ending.push(() => abandonedRenders!.unregister(callback))
  provideWeakly(provides, new WeakRef(render))
}

/** The app's scopes keep the app, and must not keep its render's context. */
function provideWeakly(provides: Provides, render: WeakRef<object>): void {
  Object.defineProperty(provides, ssrContextKey, {
    get: () => render.deref(),
    set: (next: object) => (render = new WeakRef(next)),
  })
}

/** The apps on the page, found by the marks that Vue leaves on their containers. */
export const mountedApps = (): App[] =>
  [...(globalThis.document?.querySelectorAll('[data-v-app], body > *') ?? [])].flatMap(
    (element) => (element as { __vue_app__?: App }).__vue_app__ ?? [],
  )

/** Whether any app on the page shows something. */
export const isAnyAppShown = (): boolean =>
  [...(globalThis.document?.querySelectorAll('[data-v-app]') ?? [])].some((it) =>
    it.hasChildNodes(),
  )
