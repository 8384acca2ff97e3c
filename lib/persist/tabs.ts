import { clearLabel } from '../clear/index'
import { inFrame, newFrame } from '../lifetime/frames'
import type { RegistryState } from '../lifetime/records'

/** A key has changed, or a label was reset at a time. `isWaiting`: a second message will follow. */
type Message = { key?: string; label?: string; at?: number; isWaiting?: boolean }

/** The tab that is logging out may be closed before it has finished. */
const MAX_WAIT_MS = 5000

export interface Tabs {
  tell(message: Message): void
  /** The labels that are being cleared for another tab, and when that tab reset them. */
  following: Map<string | undefined, number>
}

export interface Listener {
  registry(): RegistryState
  /** Without a key, any may have changed. */
  onChange(key?: string | null): void
  onHide(): void
  onError(error: unknown): void
}

/** Connects the page to the app's other tabs, until the signal aborts. */
export function connectTabs(
  prefix: string,
  syncLabels: readonly string[],
  signal: AbortSignal,
  listener: Listener,
): Tabs {
  // jsdom has none.
  const channel: Partial<BroadcastChannel> = globalThis.BroadcastChannel
    ? new BroadcastChannel(`vue-lifetimes:${prefix}`)
    : {}
  const following: Tabs['following'] = new Map()
  const goOn = new Map<string, () => void>()
  // Node's would keep a test run alive.
  ;(channel as { unref?(): void }).unref?.()
  signal.onabort = () => channel.close?.()

  channel.onmessage = ({ data: { key, label, at, isWaiting } }: MessageEvent<Message>) => {
    if (!syncLabels.includes(label!)) return key && listener.onChange(key)
    const isUnderWay = following.has(label)
    following.set(label, at!)
    if (isUnderWay) return isWaiting || goOn.get(label!)!()
    // Like the other tab, this one must not load anything until the server has been told.
    const told = new Promise<void>((resolve) => {
      goOn.set(label!, resolve)
      if (isWaiting) setTimeout(resolve, MAX_WAIT_MS)
      else resolve()
    })
    inFrame(newFrame(listener.registry()), () => clearLabel(label!, () => told))
      .catch(listener.onError)
      .finally(() => following.delete(label))
  }
  // The message may come before this tab's `localStorage` has the change. This event does not.
  addEventListener('storage', (event) => listener.onChange(event.key), { signal })
  for (const type of ['pagehide', 'visibilitychange']) {
    addEventListener(type, listener.onHide, { signal, capture: true })
  }
  return { following, tell: (message) => void (signal.aborted || channel.postMessage?.(message)) }
}
