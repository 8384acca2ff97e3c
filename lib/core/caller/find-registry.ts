// What can be known at a call, and the registry that follows from it.
import { hasInjectionContext, inject } from 'vue'
import { context, hasDom, isRendering, recordKey } from '../lifetime/context'
import { currentFrame, runBehind } from '../lifetime/frames'
import type { Frame, Host, RegistryState } from '../lifetime/records'
import { createRegistryState } from '../lifetime/registry'
import { onRenderEnd } from '../vue/app'
import { currentInstance, hasAwaited, injectableIn, type Instance } from '../vue/instance'
import { attach, detach, hostOf, noHost } from './hosts'

/** What can be known at a call, before any of it is trusted. */
export interface Situation {
  /** The innermost `registry.run`, or code of a run. */
  frame: Frame | undefined
  /** The app whose `runWithContext` is executing, unless it is the instance's own. */
  contextHost: Host | undefined
  /** The registry that `withRegistry` has set. `null` if the other fields may be another request's. */
  request?: RegistryState | undefined | null
  /** Vue's current instance. On a server it may be left over from another request. */
  instance: Instance | undefined
  /** That instance's app and registry. */
  home: Host | undefined
  homeRegistry: RegistryState | undefined
}

export function readSituation(): Situation {
  const instance = currentInstance()
  const run = runBehind(instance)
  const home = run ? run.host : instance && hostOf(instance.appContext)
  const situation: Situation = {
    frame: currentFrame(),
    contextHost: hostOfContext(instance),
    instance,
    home,
    homeRegistry: run ? run.scope.registry : home?.registry,
  }
  situation.request = context.findRequest?.(situation)
  return situation
}

/** `runWithContext` shows only in that `inject` answers otherwise than the instance would. */
function hostOfContext(instance: Instance | undefined): Host | undefined {
  if (!instance && !hasInjectionContext()) return
  const injected = inject<Host | undefined>(recordKey, undefined)
  if (instance && injected === injectableIn(instance)?.[recordKey]) return
  // An app that has neither a registry nor a consumer cannot be reached.
  return injected ?? noHost
}

type Found = RegistryState | undefined

/** The manual's list, "How a call finds its registry", in order. */
export function findRegistry(situation: Situation): Found {
  const { frame, contextHost, request, instance, home, homeRegistry } = situation
  const explicit = frame?.registry ?? contextHost?.registry
  if (explicit) return explicit
  const own = contextHost ? undefined : homeRegistry
  // A component that has not awaited is really executing, and knows its own app's registry.
  if (request && (!own || hasAwaited(instance!))) return request
  if (own) return own
  if (!contextHost) {
    // A tree without an app, in a test, belongs to the test's registry.
    const installedLast = !home?.app && context.installed.at(-1)
    if (installedLast) return installedLast
    if (home && (!hasDom() || isRendering(home))) return makeForApp(home)
  }
  if (hasDom() || context.page?.actsAsPage) return (context.page ??= createRegistryState())
}

function makeForApp(host: Host): RegistryState {
  onRenderEnd(host.provides, () => detach(host))
  return attach(host, createRegistryState())
}
