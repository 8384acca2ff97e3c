import { shallowRef, type ShallowRef } from 'vue'
import { CHANNEL_KEY, type Subject, type ToPage, type ToTab, type Values } from '../protocol'
import type { Look } from '../state-protocol'

const INTERVAL = 250

export interface Connection {
  /** `undefined` until the page has answered. */
  subjects: ShallowRef<Subject[] | undefined>
  now: ShallowRef<number>
  /** What the last action failed with. */
  failure: ShallowRef<string | undefined>
  /** The answer to the last look. */
  values: ShallowRef<Values | undefined>
  lookAt(look: Look | undefined): void
  send(message: ToPage): void
}

/** In this window, or in the page that holds or opened it. */
function findChannelName(): string | undefined {
  try {
    for (let at: Window | null = window; at; at = at.parent === at ? at.opener : at.parent) {
      const name: unknown = Reflect.get(at, CHANNEL_KEY)
      if (typeof name === 'string') return name
    }
  } catch {
    // A window of another origin is not our page.
  }
}

/** Devtools hide a tab without unloading it, by collapsing or by fading one of the frames above. */
function isOnScreen(): boolean {
  try {
    for (let frame = frameElement; frame; frame = frame.ownerDocument.defaultView!.frameElement) {
      const options = { opacityProperty: true, visibilityProperty: true }
      if (frame.checkVisibility?.(options) === false || !frame.clientWidth) return false
    }
  } catch {
    // A frame of another origin says nothing.
  }
  return !document.hidden
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

export function connectToPage(): Connection {
  const subjects = shallowRef<Subject[]>()
  const failure = shallowRef<string>()
  const now = shallowRef(Date.now())
  let channel: BroadcastChannel | undefined
  const values = shallowRef<Values>()
  let version: string | undefined
  let look: Look | undefined

  function receive({ data }: MessageEvent<ToTab | undefined>): void {
    if (data?.type === 'failure') failure.value = data.text
    // A second chart of the same page may be looking at something else.
    if (data?.type === 'values' && isSame(data.look, look) && !isSame(data.values, values.value))
      values.value = data.values
    if (data?.type !== 'picture') return
    version = data.version
    subjects.value = data.subjects
    now.value = Date.now()
  }

  function ask(): void {
    if (!isOnScreen()) return
    const name = findChannelName()
    if (name && name !== channel?.name) {
      channel?.close()
      channel = Object.assign(new BroadcastChannel(name), { onmessage: receive })
    }
    now.value = Date.now()
    channel?.postMessage({ type: 'ask', version, look } satisfies ToPage)
  }

  setInterval(ask, INTERVAL)
  ask()
  return {
    subjects,
    now,
    failure,
    values,
    lookAt(wanted) {
      if (isSame(wanted, look)) return
      look = wanted
      ask()
    },
    send(message) {
      failure.value = undefined
      channel?.postMessage(message)
      ask()
    },
  }
}
