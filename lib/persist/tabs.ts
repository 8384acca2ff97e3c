// The events that may mean another tab has done something. None is sure to come, or to come in time.
import type { ResetRecord } from './format'

/** An entry has changed, or a reset has written its record. */
export type Message = { key: string; record?: ResetRecord }

export interface Listener {
  /** Without a key, any may have changed. */
  onOutsideChange(key?: string | null, record?: ResetRecord): void
  /** The user is back. */
  onWake(): void
  onHide(isLeaving: boolean): void
}

/** Connects the page to the app's other tabs until the signal aborts, and returns how to tell them. */
export function connectTabs(
  prefix: string,
  signal: AbortSignal,
  listener: Listener,
): (message: Message) => void {
  // jsdom has none.
  const channel: Partial<BroadcastChannel> = globalThis.BroadcastChannel
    ? new BroadcastChannel(`vue-lifetimes:${prefix}`)
    : {}
  // Node's would keep a test run alive.
  ;(channel as { unref?(): void }).unref?.()
  signal.addEventListener('abort', () => channel.close?.())
  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if (data.key) listener.onOutsideChange(data.key, data.record)
  }

  // The events of `document` do not all bubble.
  const on = (type: string, handle: (event: never) => void): void =>
    addEventListener(type, handle as EventListener, { signal, capture: type !== 'focus' })
  on('storage', (event: StorageEvent) => listener.onOutsideChange(event.key))
  // A page that was cached or frozen has heard nothing.
  on('pageshow', (event: PageTransitionEvent) => event.persisted && listener.onOutsideChange())
  on('resume', () => listener.onOutsideChange())
  on('focus', () => listener.onWake())
  on('visibilitychange', () => (document.hidden ? listener.onHide(false) : listener.onWake()))
  on('pagehide', () => listener.onHide(true))
  return (message) => void (signal.aborted || channel.postMessage?.(message))
}
