// Vue's hot reload is a global that is meant for bundlers' plugins.
import type { Instance } from './instance'

type Component = Instance['type'] & { __hmrId?: string }

interface HotRuntime {
  reload(id: string, component: Component): void
}

/** Sets up the component's instances again, as saving its file would. */
export function reloadComponent(component: Component): void {
  const runtime = (globalThis as { __VUE_HMR_RUNTIME__?: HotRuntime }).__VUE_HMR_RUNTIME__
  if (component.__hmrId) runtime?.reload(component.__hmrId, component)
}

/** The setup of a component and its ancestors, by the id that hot reload gives each. */
export type Setups = Map<unknown, unknown>

export function setupsOf(component: Instance | null | undefined): Setups {
  const setups: Setups = new Map()
  for (let at = component; at; at = at.parent) {
    // A lite run's parent has no type.
    const { __hmrId, setup } = (at.type ?? {}) as { __hmrId?: string; setup?: unknown }
    if (__hmrId) setups.set(__hmrId, setup)
  }
  return setups
}
