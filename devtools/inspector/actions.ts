import { resetAll, resetLabel } from '../../lib/index'
import { openInEditor } from '../editor'
import { openPagePanel } from '../panel/index'
import type { Recorder } from '../recording/recorder'
import { copyText, pasteText, pickFile, saveFile } from './files'
import { highlight } from './highlight'
import { turnPage } from './paging'
import { stateFromJson, stateToJson } from './state-json'
import { select, type Selection } from './tree'

interface Button<Args extends unknown[]> {
  icon: string
  tooltip: string
  action(...args: Args): Promise<void>
}

type Action = [
  icon: string,
  tooltip: string,
  act: (selection: Selection, recorder: Recorder) => unknown,
]

const copy: Action = [
  'content_copy',
  'Copy state as JSON',
  (it) => it.scopes.length && copyText(stateToJson(it)),
]

const loadFrom = (read: () => Promise<string | undefined>) => async (selection: Selection) => {
  const text = await read()
  if (text !== undefined) stateFromJson(selection, text)
}

const transfers: Action[] = [
  ['content_paste', 'Paste state from JSON', loadFrom(pasteText)],
  [
    'save',
    'Save state to a file',
    (it) => it.scopes.length && saveFile('lifetimes-state.json', stateToJson(it)),
  ],
  ['folder_open', 'Load state from a file', loadFrom(pickFile)],
]

const actions: Action[] = [
  ['restore', 'Reset', reset],
  [
    'delete',
    'Dispose',
    (selection, recorder) => targetsOf(selection, recorder).forEach((it) => it.dispose()),
  ],
  copy,
  ['highlight', 'Highlight its components', ({ scopes }) => highlight(scopes)],
  ...transfers,
  [
    'code',
    'Open in the editor',
    ({ kind, scopes: [first] }) => first && kind !== 'scopes' && openInEditor(first),
  ],
  [
    'navigate_before',
    'Previous 100 rows',
    ({ scopes }) => scopes.forEach((it) => turnPage(it, -1)),
  ],
  ['navigate_next', 'Next 100 rows', ({ scopes }) => scopes.forEach((it) => turnPage(it, 1))],
]

const targetsOf = ({ kind, id, scopes }: Selection, recorder: Recorder): Selection['scopes'] =>
  kind === 'stranded' ? recorder.find([id!]) : scopes

function reset(selection: Selection, recorder: Recorder): void {
  const { kind, label } = selection
  if (kind === 'scopes') recorder.registry?.run(resetAll)
  else if (label !== undefined) recorder.registry?.run(() => resetLabel(label))
  else targetsOf(selection, recorder).forEach((scope) => scope.reset())
}

function buttonOf([icon, tooltip, act]: Action, recorder: Recorder): Button<[nodeId: string]> {
  async function action(nodeId: string): Promise<void> {
    try {
      await act(select(recorder.scopes(), nodeId), recorder)
    } catch (error) {
      console.error(`[vue-lifetimes] devtools: "${tooltip}" failed.`, error)
    }
  }
  return { icon, tooltip, action }
}

/** The buttons above the state pane. On the root, a label or a keyed handle they act on all its scopes. */
export const nodeActions = (recorder: Recorder): Button<[nodeId: string]>[] =>
  actions.map((action) => buttonOf(action, recorder))

const openChart: Action = ['view_timeline', 'Open the chart in the page', openPagePanel]

/** The buttons above the tree, for the state of every scope, and for the chart. */
export const rootActions = (recorder: Recorder): Button<[]>[] =>
  [copy, ...transfers, openChart].map((it) => {
    const { icon, tooltip, action } = buttonOf(it, recorder)
    return { icon, tooltip: tooltip.replace('state', 'all state'), action: () => action('scopes') }
  })
