// What the plugin's added code calls, in development.
import { definitionOf, type InternalHandle } from '../core/handle/handle'
import {
  HotModule,
  keepScopesThroughUpdates,
  type HotContext,
  type HotEvents,
} from '../features/hmr/index'
import { liteDefinitionOf } from '../core/lifetime/lite-page'

// Vite gives a module `hot` only if it is named like this.
const events = (import.meta as { hot?: HotEvents }).hot
if (events) keepScopesThroughUpdates(events)

/** Tells devtools and errors what a handle is called. Only the `name` option makes it hydrate. */
export function nameHandle<Handle>(handle: Handle, name: string | null, source: string): Handle {
  const definition = definitionOf(handle) ?? liteDefinitionOf(handle)
  if (definition) {
    definition.name = definition.options.name || name || definition.name
    definition.source = source
  }
  return handle
}

/** Called at the end of each evaluation of a file. Returns its callback for the next one. */
export function updateHandles(
  hot: HotContext,
  handles: Record<string, InternalHandle>,
): (newModule: object | undefined) => void {
  const module = HotModule.in(hot, 'vueLifetimesFound')
  const data = hot.data!
  const entries = Object.entries(handles)
    .filter(([, handle]) => definitionOf(handle))
    .map(([name, handle]) => ({ name, handle }))
  data.vueLifetimesLatest = entries
  try {
    module.update(entries)
  } catch (error) {
    // The file itself is sound, and the next save tries again.
    console.error(error)
  }
  return (newModule) => {
    if (!newModule) return
    // A lite handle cannot be swapped, so its importers take the update.
    if (Object.values(handles).some(liteDefinitionOf)) return hot.invalidate()
    const latest =
      data.vueLifetimesLatest === entries ? [] : (data.vueLifetimesLatest as typeof entries)
    for (const { handle } of entries) module.passOnUnreplaced(handle, latest, hot)
  }
}
