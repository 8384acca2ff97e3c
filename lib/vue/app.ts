// An app keeps its context, its container and the end of its server render to itself.
import { ssrContextKey, type App, type AppContext } from 'vue'

export type Provides = Record<PropertyKey, unknown>

/** The context behind an app, which is also what its components point to. */
export const contextOf = (app: App): AppContext => app._context

/** Whether a renderer has mounted the app, which the server renderer never does. */
export const isAppMounted = (app: App | undefined): boolean => !!app?._container

/** Whether the server renderer has taken up the app that provides these. */
export const isServerRendered = (provides: Provides): boolean => ssrContextKey in provides

/** The server renderer unmounts nothing, but it calls everything in this list when it ends. */
export function onRenderEnd(provides: Provides, callback: () => void): void {
  const render = provides[ssrContextKey] as { __watcherHandles?: (() => void)[] } | undefined
  if (render) (render.__watcherHandles ??= []).push(callback)
}
