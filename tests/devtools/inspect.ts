import { kit } from './backend'
import {
  getActiveInspectors,
  getInspector,
  getInspectorNodeActions,
  parse,
  stringify,
  toggleHighPerfMode,
} from '@vue/devtools-kit'
import { createApp } from 'vue'
import { createRegistry } from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import { sleep } from '../support/env'
import { stage } from '../support/mount'

// The backend throws when an app mounts after the last one has unmounted.
createApp({ render: () => null }).mount(document.createElement('div'))

export const setPanelOpen = (open: boolean) => toggleHighPerfMode(!open)

/** What the panel would print for a value. */
export function shown(value) {
  if (Array.isArray(value)) return value.map(shown)
  if (Object(value) !== value) return value
  if (!value._custom)
    return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, shown(it)]))
  const element = document.createElement('div')
  element.innerHTML = value._custom.display ?? value._custom.displayText
  return value._custom.type === 'note'
    ? element.textContent
    : { [element.textContent]: shown(value._custom.value) }
}

const flatten = (nodes) => nodes.flatMap((node) => [node, ...flatten(node.children)])

/** Mounts an app with the plugin, and talks to the backend as the panel does. */
export async function inspect(plugins = [devtools, createRegistry()]) {
  const page = stage(...plugins)
  await sleep()
  const activate = () => kit.api.toggleApp(page.app.__VUE_DEVTOOLS_NEXT_APP_RECORD_ID__)
  activate()
  const id = () => getActiveInspectors().find((it) => it.label === 'Lifetimes')!.id

  const tree = (filter = '') => kit.api.getInspectorTree({ inspectorId: id(), filter })
  const node = async (label: string) => flatten(await tree()).find((it) => it.label === label)
  /** Takes a node's label, or the node itself where two have one label. */
  async function rows(which: string | { id: string }) {
    const { id: nodeId } = typeof which === 'string' ? await node(which) : which
    getInspector(id())!.selectedNodeId = nodeId
    return parse(stringify(await kit.api.getInspectorState({ inspectorId: id(), nodeId })))
  }
  return {
    ...page,
    activate,
    id,
    tree,
    node,
    rows,
    /** Each section as an object of what its rows print. */
    async details(which: string | { id: string }) {
      const sections = Object.entries(await rows(which))
      return Object.fromEntries(
        sections.map(([name, list]) => [
          name,
          Object.fromEntries(list.map((row) => [row.key, shown(row.value)])),
        ]),
      )
    },
    history: async () => (await rows('History'))['newest first'].map((row) => shown(row.value)),
    async edit(label: string, path: string[], value: unknown, more = {}) {
      const nodeId = (await node(label)).id
      kit.api.editInspectorState({
        inspectorId: id(),
        nodeId,
        path,
        type: '',
        state: { value, newKey: null, ...more },
      })
    },
    async act(tooltip: string, label: string) {
      const { action } = getInspectorNodeActions(id())!.find((it) =>
        it.tooltip!.startsWith(tooltip),
      )!
      await action((await node(label)).id)
    },
  }
}

/** Collects what the backend sends to the panel for one inspector or timeline layer. */
export function listen(hook: string, id: string) {
  const sent: object[] = []
  kit.ctx.hooks.hook(hook, (it) => void ((it.inspectorId ?? it.layerId) === id && sent.push(it)))
  return sent
}
