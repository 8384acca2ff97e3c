// What the page and the tab send each other. The tab asks, so a closed one costs the page nothing.

/** Under this name the page's window has the name of its channel, and a tab's own window too. */
export const CHANNEL_KEY = '__VUE_LIFETIMES_CHANNEL__'

/** In place of a count: the scope had failed, and was later tried again. */
export const FAILED = -1

export interface Mark {
  type: 'reset' | 'reload' | 'error'
  time: number
  text: string
  label?: string
}

/** One scope from its start to its end. Times are as `Date.now()` gave them. */
export interface Life {
  id: number
  handleId: number
  name: string
  handle: string
  keyed: boolean
  labels: string[]
  source?: string
  /** Its `destroyAfter`. */
  grace?: number
  start: number
  /** The app's code that first called the handle. */
  startedBy?: string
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

/** A life, with what is true of it now. */
export interface Subject extends Life {
  /** Such as `auto`, `kept` or `failed`. Absent for one that is simply over. */
  status?: string
  /** Whether it has never had a consumer, so that nothing will end it. */
  isUnclaimed?: boolean
  isCleared?: boolean
  /** Its keys in the storage. */
  stored?: string[]
  holders: Holder[]
}

export type ToPage =
  | { type: 'ask'; version: string | undefined }
  | { type: 'reset' | 'dispose' | 'open'; ids: number[] }
  | { type: 'resetLabel'; label: string }

export type ToTab =
  { type: 'picture'; version: string; subjects: Subject[] } | { type: 'failure'; text: string }
