// What the page and the tab send each other. The tab asks, so a closed one costs the page nothing.
import type { Edit, Look, StateRow } from './state-protocol'

/** Under this name the page's window has the name of its channel, and a tab's own window too. */
export const CHANNEL_KEY = '__VUE_LIFETIMES_CHANNEL__'

/** In place of a count: the scope had failed, and was later tried again. */
export const FAILED = -1

export interface Mark {
  type: 'reset' | 'reload' | 'error'
  time: number
  text: string
  label?: string
  /** Whether it is a part of a `clearLabel`, and not of a `resetLabel`. */
  isLogout?: boolean
}

/** One scope from its start to its end. Times are as `Date.now()` gave them. */
export interface Life {
  id: number
  handleId: number
  name: string
  handle: string
  keyed: boolean
  /** The key as text. `name` may have only a part of it. */
  key?: string
  labels: string[]
  source?: string
  /** Its `destroyAfter`. */
  grace?: number
  start: number
  /** The component or other code that first called the handle. */
  startedBy?: string
  /** When it began, or a consumer last left. */
  unusedSince: number
  end?: number
  /** Why it ended. */
  ending?: string
  counts: [time: number, consumers: number][]
  marks: Mark[]
}

export interface Holder {
  /** For a scope, `scope:` and its id. */
  id: string
  type: 'component' | 'scope' | 'effectScope' | 'lease'
  name: string
}

/** The facts that decide how long a live scope stays. */
export interface Keep {
  lifetime: 'auto' | 'kept' | 'waiting' | 'unclaimed'
  consumers: number
  labels: string[]
  clearedBy?: string
  unusedSince: number
  /** These two only where they apply. */
  destroyAfter?: number
  maxUnused?: number
  /** How many keys of its handle have no consumer. */
  unusedKeys: number
}

/** Something that a logout ended or left. */
export interface LogoutItem {
  kind: 'scope' | 'component' | 'store' | 'storage'
  name: string
  scopeId?: number
  /** Why it ended, or why it may have the old user's data. */
  reasons: string[]
}

/** One call of `clearLabel`. */
export interface LogoutReport {
  label: string
  time: number
  calledBy: string
  /** Whether it had no `meanwhile`, as that of a login has none. */
  isBare: boolean
  hasBoundary: boolean
  /** Until then, `left` is empty. */
  isOver: boolean
  ended: LogoutItem[]
  left: LogoutItem[]
}

/** A life, with what is true of it now. */
export interface Subject extends Life {
  /** One word, such as `held` or `failed`. Absent for one that is simply over. */
  status?: string
  /** Only for a live scope. */
  keep?: Keep
  /** The label of the `clearLabel` that has stopped it. */
  clearedBy?: string
  isStored?: boolean
  holders: Holder[]
  /** Its registry's last logouts. All its scopes share one list, so a message has it once. */
  logouts: LogoutReport[]
}

export interface EndedRun {
  time: number
  values: [member: string, text: string][]
}

/** One change as text alone, so that it keeps no state alive. */
export interface ValueChange {
  time: number
  path: string
  oldValue: string
  newValue: string
  writer: string
  /** The same for all the changes of one call. */
  callId?: number
}

/** The answer to a look. */
export interface Values {
  id: number
  /** Such as `pending`. No event tells of these, so they are not in the picture. */
  tags: string[]
  /** Its keys in the storage, each with its version and expiry. */
  stored: string[]
  rows: StateRow[]
  /** The newest first. */
  endedRuns: EndedRun[]
  /** The oldest first. */
  changes: ValueChange[]
}

export type ToPage =
  | { type: 'ask'; version: string | undefined; look?: Look }
  | Edit
  | { type: 'reset' | 'dispose' | 'open'; ids: number[] }
  | { type: 'resetLabel'; label: string }

export type ToTab =
  | { type: 'picture'; version: string; subjects: Subject[] }
  | { type: 'values'; look: Look; values: Values }
  | { type: 'failure'; text: string }
