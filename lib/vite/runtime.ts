// What the plugin's added code calls, in development.
import { definitionInBoth, definitionOf, type InternalHandle } from '../core/handle/handle'
import {
  HotModule,
  keepScopesThroughUpdates,
  type HotContext,
  type HotEvents,
} from '../features/hmr/index'

// Vite gives a module `hot` only if it is named like this.
const events = (import.meta as { hot?: HotEvents }).hot
if (events) keepScopesThroughUpdates(events)

/** Tells devtools and errors what a handle is called. Only the `name` option makes it hydrate. */
export function nameHandle<Handle>(handle: Handle, name: string | null, source: string): Handle {
  const definition = definitionInBoth(handle)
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
    // Only the full entry's handles can be swapped. For any other, the importers take the update.
    if (Object.values(handles).filter(definitionInBoth).length > entries.length)
      return hot.invalidate()
    const latest =
      data.vueLifetimesLatest === entries ? [] : (data.vueLifetimesLatest as typeof entries)
    for (const { handle } of entries) module.passOnUnreplaced(handle, latest, hot)
  }
}
