import { stateOf, type Registry } from '../core/handle/registry'
import { createSnapshot, followRequests, requestStorage } from '../ssr/integration'
import { RENDER_KEY, type Render } from './nitro'
import type { NuxtApp } from './nuxt-app'
import { warnOfPayload } from './payload-warning'

interface Settings {
  optIn: boolean
  allowInPayload: readonly string[]
  dev: boolean
}

/** On the server: makes the registry its render's, sends its state, and disposes it afterwards. */
export function serveRequest(nuxtApp: NuxtApp, registry: Registry, settings: Settings): void {
  if (process.env.NODE_ENV !== 'production' && settings.dev) {
    warnOfPayload(nuxtApp, settings.allowInPayload)
  }
  const storage = requestStorage()
  if (storage) followRequests(storage)
  const own = storage ? storage.getStore() : nuxtApp.ssrContext!.event.context[RENDER_KEY]
  // Without Nitro's plugin, nothing will say when it is over.
  const render = (own ?? { isOver: true }) as Render
  render.registry = stateOf(registry, 'nuxt')

  // A cached island is rendered after Nitro is done, so whichever ends last disposes.
  let isRendered = false
  const disposeIfOver = (): void => {
    if (isRendered && render.isOver) registry.dispose()
  }
  const noteRendered = (): void => {
    isRendered = true
    disposeIfOver()
  }
  render.onOver = disposeIfOver
  nuxtApp.hook('app:error', noteRendered)
  nuxtApp.hook('app:rendered', () => {
    try {
      sendState(nuxtApp, registry, settings)
    } finally {
      noteRendered()
    }
  })
}

function sendState(nuxtApp: NuxtApp, registry: Registry, { optIn, dev }: Settings): void {
  const { '~payloadReducers': current, _payloadReducers: older } = nuxtApp.ssrContext!
  const reducers = Object.values(current ?? older ?? {})
  const serializable = (value: unknown): boolean => reducers.some((reduce) => reduce(value))
  const snapshot = createSnapshot(registry, { optIn, serializable }, (error) => {
    // A page whose browser has to start one scope afresh is better than no page.
    if (dev) throw error
    console.error(error)
  })
  if (snapshot.entries.length) nuxtApp.payload.lifetimes = snapshot
}
