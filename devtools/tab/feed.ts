// The page's side of the tab.
import { resetLabel, type ConsumerInfo, type ScopeInfo } from '../../lib/index'
import { addCustomTab } from '../backend'
import { openInEditor } from '../editor'
import { consumerName, errorText, termsOf } from '../names'
import { endedRunsOf, forgetLastValues, keepLastValues } from '../recording/last-values'
import { liteFeed } from '../recording/lite'
import type { Recorder } from '../recording/recorder'
import { takeChannelName } from './channel-name'
import { tabHtml } from './html'
import {
  CHANNEL_KEY,
  type Holder,
  type Subject,
  type ToPage,
  type ToTab,
  type Values,
} from './protocol'
import type { Look } from './state-protocol'
import { editState, stateRows } from './state-rows'
import { statusOf } from './why-alive'

/** A chart that has not asked for this long is closed. */
const SILENCE_MS = 2000
const MAX_ENDED_RUNS = 3

/** Stands for every chart of the page, as a tool for which state is watched. */
const CHART = {}
const recorders = new Set<Recorder>()
let channelName: string | undefined
let channel: BroadcastChannel | undefined
let silence: ReturnType<typeof setTimeout> | undefined

/** Shows an app's scopes in the page's one tab. Returns a stop function. */
export function feedTab(recorder: Recorder): () => void {
  if (typeof BroadcastChannel === 'undefined') return () => {}
  recorders.add(recorder)
  channelName ??= addTab()
  channel ??= listen(channelName)
  return () => {
    recorder.changes.watchFor(CHART, false)
    recorders.delete(recorder)
    if (recorders.size) return
    setOpen(false)
    forgetLastValues()
    channel?.close()
    channel = undefined
  }
}

function addTab(): string {
  const name = takeChannelName()
  // Nuxt DevTools loads the tab from a route, and it looks for the name in the windows above it.
  Object.assign(window, { [CHANNEL_KEY]: name })
  const page = new Blob([tabHtml, `<script>${CHANNEL_KEY} = ${JSON.stringify(name)}</script>`], {
    type: 'text/html',
  })
  if (tabHtml && 'createObjectURL' in URL) {
    addCustomTab({
      name: 'vue-lifetimes-chart',
      title: 'Scope chart',
      icon: 'baseline-view-timeline',
      category: 'app',
      view: { type: 'iframe', src: URL.createObjectURL(page) },
    })
  }
  return name
}

function listen(name: string): BroadcastChannel {
  const opened = new BroadcastChannel(name)
  // Node's would keep a test run alive.
  ;(opened as { unref?(): void }).unref?.()
  const send = (message: ToTab): void => opened.postMessage(message)
  opened.onmessage = async ({ data }: MessageEvent<ToPage | undefined>) => {
    try {
      if (data?.type === 'ask') {
        setOpen(true)
        answer(data.version, send)
        if (data.look) send({ type: 'values', look: data.look, values: valuesFor(data.look) })
      } else if (data) await act(data)
    } catch (error) {
      send({ type: 'failure', text: errorText(error) })
    }
  }
  return opened
}

function setOpen(isOpen: boolean): void {
  clearTimeout(silence)
  if (isOpen) silence = setTimeout(setOpen, SILENCE_MS, false)
  keepLastValues(isOpen)
  const shown = isOpen ? distinctRecorders() : []
  for (const recorder of recorders) recorder.changes.watchFor(CHART, shown.includes(recorder))
}

/** Apps that share a registry record the same. */
const distinctRecorders = (): Recorder[] => [
  ...new Map([...recorders].reverse().map((it) => [it.registry, it])).values(),
]

function answer(known: string | undefined, send: (message: ToTab) => void): void {
  const all = distinctRecorders()
  const version = [
    performance.timeOrigin,
    ...all.map((it) => `${it.count}/${it.stranded().length}/${it.logouts.count}`),
  ].join()
  if (version === known) return
  // Every app's recorder has the lite scopes.
  const subjects = new Map(all.flatMap(subjectsOf).map((it) => [it.id, it]))
  send({ type: 'picture', version, subjects: [...subjects.values()] })
}

function subjectsOf(recorder: Recorder): Subject[] {
  const live = new Map(recorder.scopes().map((scope) => [scope.id, scope]))
  const stranded = new Map(recorder.stranded().map((it) => [it.id, it]))
  const keepOf = recorder.keeps()
  const logouts = recorder.logouts.reports
  return [...recorder.lives.all.values()].map((life) => {
    const scope = live.get(life.id)
    if (scope) {
      const holders = scope.consumers.map((it, index) => holderOf(it, `${life.id}/${index}`))
      const keep = keepOf(scope)
      const { clearedBy, stored } = scope
      return {
        ...life,
        status: statusOf(keep),
        keep,
        clearedBy,
        isStored: !!stored,
        holders,
        logouts,
      }
    }
    const { failed, consumers } = stranded.get(life.id) ?? {}
    const status = consumers && (failed ? 'failed' : 'disposed')
    return { ...life, status, holders: [], logouts }
  })
}

const liveScope = (id: number): ScopeInfo | undefined =>
  distinctRecorders()
    .flatMap((it) => it.scopes())
    .find((it) => it.id === id)

const tagsOf = (scope: ScopeInfo): string[] => [
  ...(scope.pending ? ['pending'] : []),
  ...(scope.paused ? ['paused'] : []),
  ...(liteFeed().scopes.has(scope) ? ['lite'] : []),
]

function valuesFor(look: Look): Values {
  const { id, earlierIds } = look
  const scope = liveScope(id)
  return {
    id,
    tags: scope ? tagsOf(scope) : [],
    stored: scope?.stored?.map((it) => `${it.key}, ${termsOf(it)}`) ?? [],
    rows: scope?.value === undefined ? [] : stateRows(scope, look),
    endedRuns: [...earlierIds, id].flatMap(endedRunsOf).slice(-MAX_ENDED_RUNS).reverse(),
    changes:
      distinctRecorders()
        .map((it) => it.changes.of(id))
        .find((it) => it.length) ?? [],
  }
}

function holderOf(consumer: ConsumerInfo, position: string): Holder {
  const { type, scope, instance } = consumer
  const own = scope?.id ?? instance?.uid ?? position
  return { id: `${type}:${own}`, type, name: consumerName(consumer) }
}

async function act(message: Exclude<ToPage, { type: 'ask' }>): Promise<void> {
  if (message.type === 'edit') {
    const scope = liveScope(message.id)
    return scope && editState(scope, message)
  }
  for (const recorder of distinctRecorders()) {
    if (message.type === 'resetLabel') recorder.registry?.run(() => resetLabel(message.label))
    else if (message.type === 'reset' || message.type === 'dispose') {
      for (const scope of recorder.find(message.ids)) scope[message.type]()
    } else if (message.type === 'open') {
      const [scope] = recorder.find(message.ids)
      if (scope) await openInEditor(scope)
    }
  }
}
