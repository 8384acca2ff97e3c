import type { App } from 'vue'
import { findCaller } from '../caller/caller'
import { attach, hostOf } from '../caller/hosts'
import { context, hasDom, recordKey } from '../lifetime/context'
import { checkFunction, fail, refuse } from '../lifetime/errors'
import { inFrame, newFrame } from '../lifetime/frames'
import type { RegistryState } from '../lifetime/records'
import { createRegistryState, disposeAll, scopesOf } from '../lifetime/registry'
import { isLive } from '../lifetime/state'
import { contextOf } from '../vue/app'
import { describe } from './describe'
import { createObserver, type Listener } from './observer'
import type { RegistryEvent, ScopeInfo } from './types'

/** Where scopes live: one for a page, one for each server request. Also a Vue plugin. */
export interface Registry {
  /** Makes it the app's registry. `app.use(registry)` calls this. */
  install(app: App): void
  /** Calls `fn` with this as the current registry, up to its first `await`. */
  run<T>(fn: () => T): T
  /** Describes the live scopes. */
  scopes(): ScopeInfo[]
  /** Reports what happens to its scopes, until the returned function is called. */
  observe(listener: (event: RegistryEvent) => void): () => void
  /** Disposes every scope, dependents first. The registry stays usable. */
  dispose(): void
}

/**
 * Makes an empty registry.
 *
 * @example
 * app.use(createRegistry())
 */
export function createRegistry(): Registry {
  return apiOf(createRegistryState())
}

/**
 * Returns the registry that a handle called here would use.
 *
 * @example
 * const registry = useRegistry()
 * setTimeout(() => registry.run(() => useCart.reset()))
 */
export function useRegistry(): Registry {
  return apiOf(findCaller('useRegistry').registry)
}

/** The state behind a registry that a user passed to `subject`. */
export const stateOf = (registry: Registry, subject: string): RegistryState =>
  (registry as { [recordKey]?: RegistryState } | undefined)?.[recordKey] ??
  refuse(
    subject,
    'the first argument is not a registry',
    process.env.NODE_ENV !== 'production' &&
      'Pass what createRegistry() or useRegistry() returned.',
  )

function install(state: RegistryState, app: App): void {
  const host = hostOf(contextOf(app))
  if (host.registry === state) return
  if (host.registry) {
    const fix =
      process.env.NODE_ENV !== 'production' &&
      'Install one registry in an app. The Nuxt module installs its own.'
    fail('createRegistry', 'the app has a registry already', fix)
  }
  attach(host, state)
  // On a server, such a list would hand one request's registry to another.
  if (hasDom()) context.installed = [...context.installed.filter((it) => it !== state), state]
}

function apiOf(state: RegistryState): Registry {
  if (state.publicFace) return state.publicFace as Registry
  const listeners = new Set<Listener>()
  const api: Registry = {
    install: (app) => install(state, app),
    run(fn) {
      checkFunction(fn, 'registry.run')
      return inFrame(newFrame(state), fn)
    },
    scopes: () => scopesOf(state).filter(isLive).map(describe),
    observe(listener) {
      checkFunction(listener, 'registry.observe')
      // Wrapped, so that one function can observe twice and stop each on its own.
      const entry: Listener = (event) => listener(event)
      listeners.add(entry)
      state.observer ??= createObserver(listeners)
      return () => {
        listeners.delete(entry)
        if (!listeners.size) state.observer = undefined
      }
    },
    dispose: () => disposeAll(state),
  }
  state.publicFace = Object.defineProperty(api, recordKey, { value: state })
  return api
}
