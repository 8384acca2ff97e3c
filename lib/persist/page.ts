// Tells when a server-rendered page begins to hydrate, and when it has finished.
import type { App } from 'vue'
import { noteRootOnMount } from '../core/caller/hosts'
import { extensionNamed, type Extension } from '../core/handle/extension'
import type { Host, RegistryState } from '../core/lifetime/records'
import { isAppMounted } from '../core/vue/app'
import { aroundMount } from '../core/vue/app-hooks'
import { currentInstance, isHydrating } from '../core/vue/instance'
import { afterSuspenseHydrates, someVNode, treeOf } from '../core/vue/tree'
import { beforePostCallbacks } from '../core/vue/turns'

/** For a <Suspense> that is left before it resolves, and so never runs its effects. */
const RETRY_MS = 100

interface Listener {
  registry(): RegistryState
  onBegin(): void
  /** Comes before the page's `onMounted` hooks, which must find the stored values. */
  onEnd(): void
}

/** Only in an element, because Vue never empties a shadow root. */
function firstNodeIn(target: unknown): Node | undefined {
  if (typeof Element === 'undefined') return
  const container = typeof target === 'string' ? document.querySelector(target) : target
  return (container instanceof Element && container.firstChild) || undefined
}

/** The hooks tell a server's page without a snapshot, by the first component that calls a handle. */
export function watchHydration(
  app: App,
  host: Host,
  listener: Listener,
): Pick<Extension, 'onCreate' | 'onChange'> {
  let phase: 'before' | 'mounting' | 'hydrating' | 'over' = isAppMounted(app) ? 'over' : 'before'
  let isCheckQueued = false
  let markup: Node | undefined

  function begin(): void {
    phase = 'hydrating'
    listener.onBegin()
  }

  function checkForEnd(): void {
    if (phase === 'over') return
    const isBusy = someVNode(treeOf(host.root), (it) => afterSuspenseHydrates(it, checkForEnd))
    if (isBusy) {
      setTimeout(checkForEnd, RETRY_MS)
      return
    }
    phase = 'over'
    listener.onEnd()
  }

  function onCall(): void {
    if (phase === 'before' || phase === 'over') return
    const instance = currentInstance()
    if (phase === 'mounting' && instance && isHydrating(instance, markup)) begin()
    if (isCheckQueued || !host.root) return
    isCheckQueued = true
    beforePostCallbacks(checkForEnd)
  }

  function beforeMount(target: unknown): void {
    markup = firstNodeIn(target)
    if (phase === 'before') phase = 'mounting'
    if (phase === 'mounting' && extensionNamed(listener.registry(), 'hydration')) begin()
  }

  noteRootOnMount(host)
  aroundMount(app, beforeMount, () => {
    markup = undefined
    isCheckQueued = true
    checkForEnd()
  })
  return { onCreate: onCall, onChange: onCall }
}
