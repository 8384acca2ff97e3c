import { onDevToolsClientConnected } from '../backend'
import type { App, ComponentInternalInstance } from 'vue'
import { scopeName } from '../names'
import { nodeActions, rootActions } from './actions'
import { isPanelOpen, type Api, type Sections } from './api'
import { componentRows, detailsOf } from './details'
import { fingerprint, PANEL_LIMITS } from './display'
import { applyEdit, type Edit } from './edit'
import { FIRST_ROW, limitsFor, showFromRow } from './paging'
import type { Recorder } from '../recording/recorder'
import { REFRESH_INTERVAL, Refresher } from './refresher'
import { addTimeline } from './timeline'
import { buildTree, select, type Selection, type TreeNode } from './tree'

/** Adds the inspector, the timeline layer and the component section. Returns their stop. */
export function openPanel(api: Api, app: App, id: string, recorder: Recorder): () => void {
  const refresh = addInspector(api, app, id, recorder)
  const timeline = addTimeline(api, id)
  const { changes } = recorder

  api.on.inspectComponent(({ app: from, componentInstance, instanceData }) => {
    if (from !== app) return
    const rows = componentRows(componentInstance as ComponentInternalInstance, recorder.scopes())
    instanceData.state.push(...(rows as typeof instanceData.state))
  })

  recorder.onEvent = (event, detail, call) => {
    if (isPanelOpen(api)) timeline.event(event, detail, call)
  }
  recorder.onLogout = (report) => {
    if (isPanelOpen(api)) timeline.logout(report)
  }
  changes.onChange = (scope, change, call) => {
    if (isPanelOpen(api)) timeline.change(scope, change, call)
  }

  // Devtools announce neither the closing nor the reopening of the panel.
  const tick = (): void => {
    changes.watchFor(api, isPanelOpen(api))
    if (isPanelOpen(api)) refresh()
  }
  const timer = setInterval(tick, REFRESH_INTERVAL)
  queueMicrotask(tick)

  return () => {
    clearInterval(timer)
    changes.watchFor(api, false)
  }
}

/** Returns a function that sends whichever pane has changed. */
function addInspector(api: Api, app: App, id: string, recorder: Recorder): () => void {
  const announce = (): void =>
    api.addInspector({
      id,
      label: 'Lifetimes',
      icon: 'hourglass_empty',
      actions: rootActions(recorder),
      nodeActions: nodeActions(recorder),
    })
  announce()
  // A client that is still starting can miss that, and would show no tab. It ignores a repeat.
  void onDevToolsClientConnected(() => {}).then(announce)

  let filter = ''
  let selected = ''
  const tree = (): TreeNode[] =>
    buildTree(recorder.scopes(), recorder.stranded(), recorder.logouts.reports, filter)
  const details = (): Sections => detailsOf(selected, recorder)
  const treePane = new Refresher(() => api.sendInspectorTree(id))
  const statePane = new Refresher(() => api.sendInspectorState(id))
  const isOurs = (payload: { app: unknown; inspectorId: string }): boolean =>
    payload.app === app && payload.inspectorId === id

  api.on.getInspectorTree((payload) => {
    if (!isOurs(payload)) return
    // The request that follows our own send has lost the user's search. Only its shape tells it apart.
    if (payload.filter || Object.keys(payload)[0] !== 'app') filter = payload.filter ?? ''
    payload.rootNodes = tree()
    treePane.delivered(JSON.stringify(payload.rootNodes))
  })
  api.on.getInspectorState((payload) => {
    if (!isOurs(payload)) return
    selected = payload.nodeId
    payload.state = details() as typeof payload.state
    statePane.delivered(fingerprint(payload.state))
  })
  api.on.editInspectorState((payload) => {
    if (!isOurs(payload)) return
    edit(select(recorder.scopes(), payload.nodeId), payload.path, payload.state)
  })

  return () => {
    treePane.check(() => JSON.stringify(tree()))
    statePane.check(() => fingerprint(details()))
  }
}

function edit({ kind, scopes }: Selection, path: string[], change: Edit): void {
  const [name, ...rest] = path
  const scope = kind === 'scope' ? scopes[0] : scopes.find((it) => scopeName(it) === name)
  if (!scope) return
  if (kind === 'scope') {
    if (name === FIRST_ROW) showFromRow(scope, Number(change.value))
    else applyEdit(scope, path, change, limitsFor(scope))
  } else if (rest.length) applyEdit(scope, rest, change, PANEL_LIMITS)
  else {
    for (const [member, value] of Object.entries(change.value ?? {})) {
      applyEdit(scope, [member], { value }, PANEL_LIMITS)
    }
  }
}
