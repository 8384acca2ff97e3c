// The manual's list, "How a call finds its registry", in order.
import { context, hasDom, isRendering } from '../lifetime/context'
import type { Host, RegistryState } from '../lifetime/records'
import { createRegistryState } from '../lifetime/registry'
import { onRenderEnd } from '../vue/app'
import { hasAwaited } from '../vue/instance'
import { attach, detach } from './hosts'
import type { Situation } from './situation'

type Found = RegistryState | undefined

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
