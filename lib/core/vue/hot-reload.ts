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
