import type { AppContext, ComponentPublicInstance } from 'vue'
import { context, recordKey } from '../lifetime/context'
import { asComponent } from '../lifetime/holders'
import type { Host, RegistryState, Scope } from '../lifetime/records'
import { disposeAll, scopesOf } from '../lifetime/registry'
import { after } from '../vue/app-hooks'

/** The host of a scope that knows no app. */
export const noHost: Host = {
  app: undefined,
  appContext: { app: {}, config: { globalProperties: {} } } as AppContext,
  provides: {},
  root: undefined,
}

export const hostOf = (appContext: AppContext): Host =>
  ((appContext.provides[recordKey] as Host | undefined) ??= createHost(appContext))

function createHost(appContext: AppContext): Host {
  const { app, provides } = appContext
  const host: Host = { app, appContext, provides, root: undefined }
  // A tree made with `render()` has no app.
  if (app) {
    after(app, 'unmount', () => {
      const registry = host.registry ?? context.page
      detach(host)
      for (const scope of scopesOf(registry)) if (scope.host === host) rehost(scope)
      // A kept scope in the page's registry outlives the app, and must not pin it.
      Object.assign(host, noHost)
    })
  }
  return host
}

/** Notes the root component, even if no component calls a handle. */
export function noteRootOnMount(host: Host): void {
  after(
    host.app!,
    'mount',
    (root) => (host.root ??= (root as ComponentPublicInstance | undefined)?.$),
  )
}

/** Moves a scope whose app has unmounted to an app that still uses it, if there is one. */
function rehost(scope: Scope): void {
  const component = [...scope.consumers.values()].map(asComponent).find(Boolean)
  scope.host = component
    ? hostOf(component.appContext)
    : (scope.registry.hosts.at(-1) ?? scope.host)
}

export function attach(host: Host, registry: RegistryState): RegistryState {
  registry.hosts.push(host)
  host.registry = registry
  return registry
}

/** Takes an app from its registry, which ends with its last app. */
export function detach(host: Host): void {
  const { registry } = host
  if (!registry) return
  registry.hosts = registry.hosts.filter((other) => other !== host)
  if (!registry.hosts.length) {
    disposeAll(registry)
    context.installed = context.installed.filter((other) => other !== registry || other.actsAsPage)
  }
  host.registry = undefined
}
