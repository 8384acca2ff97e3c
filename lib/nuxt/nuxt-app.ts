// The little that the runtime uses of Nuxt, whose own types exist only inside a Nuxt project.
import type { App, EffectScope, Ref } from 'vue'
import { currentFrame } from '../core/lifetime/frames'
import type { Run } from '../core/lifetime/records'
import type { Snapshot } from '../ssr/index'

export interface Route {
  fullPath: string
  redirectedFrom?: Route
}

export interface Router {
  currentRoute: Ref<Route>
  beforeEach(guard: (to: Route) => void): unknown
  afterEach(guard: (to: Route) => void): unknown
  onError(handler: (error: unknown, to: Route) => void): unknown
}

/** What Nuxt keeps for one key of `useAsyncData` or `useFetch`. */
export interface AsyncData {
  /** How many callers use it. */
  _deps: number
  /** Without it, the next caller builds the entry anew, with its own handler. */
  _init: boolean
  /** In newer versions: subscribes it to `refreshNuxtData`, for its first caller. */
  _on?(): void
  _off(): void
  _abortController?: AbortController
}

type Reducers = Record<string, (value: unknown) => unknown>

export interface NuxtApp {
  vueApp: App
  payload: { lifetimes?: Snapshot; data: Record<string, unknown>; state: Record<string, unknown> }
  static: { data: Record<string, unknown> }
  ssrContext?: {
    event: { context: Record<string, unknown> }
    '~payloadReducers'?: Reducers
    _payloadReducers?: Reducers
  }
  hook(name: string, listener: () => void): unknown
  runWithContext(task: () => unknown): unknown
  /** The effect scope that `runWithContext` activates. */
  _scope?: EffectScope
  _processingMiddleware?: unknown
  /** What `useRoute` gives outside a page. It moves only once the new page is shown. */
  _route: Route
  _asyncData: Record<string, AsyncData | undefined>
  _asyncDataPromises: Record<string, unknown>
}

/** One of Nuxt's tables, wrapped so that it tells which run reads which key. */
export const onReadByRun = <Table extends object>(
  table: Table,
  onRead: (run: Run, key: string) => void,
): Table =>
  new Proxy(table, {
    get(target, key) {
      const run = currentFrame()?.run
      if (run && !run.ended && typeof key === 'string') onRead(run, key)
      return Reflect.get(target, key) as unknown
    },
  })
