// The stored form, which every later release must open. docs/stored-format.md describes it.
import { stringify, unflatten } from 'devalue'

const MARK = 'vue-lifetimes'
const FORMAT = 2
const DATA_FIELD = ',"data":'

/** Our own keys, after the prefix. */
export const INDEX_KEY = 'vue-lifetimes:index'
export const RESET_ALL_KEY = 'vue-lifetimes:reset-all'
export const RESERVE_KEY = 'vue-lifetimes:reserve'
export const resetKey = (label: string): string => `vue-lifetimes:reset:${label}`

/** A keyed scope's slot is its handle's id, a colon and the key. This gives all but the id. */
export const suffixOf = (slot: string): string => slot.replace(/^[^:]*/, '')

/** Where the nth text that could not be read is kept. */
export const asideKey = (key: string, nth: number): string => `${key}:unread:${nth}`

export const isAsideKey = (key: string): boolean => /:unread:\d+$/.test(key)

/** Whose an entry is. */
export interface Ownership {
  /** The handle's `name`, or else a hash of its composable. */
  owner: string
  labels: readonly string[]
}

/** What an entry says of itself. Format 1 has only `version` and `savedAt`. */
export interface Head extends Partial<Ownership> {
  version: number
  savedAt: number
  prefix?: string
  /** The newest reset of its labels that its run knew of. */
  generation?: number
  /** Only for a keyed scope that has one. */
  maxAge?: number
}

export const hasExpired = (head: Head | undefined, maxAge = Infinity): boolean =>
  !!head && head.savedAt + maxAge < Date.now()

export function encode(head: Head, serialized: string): string {
  return `${JSON.stringify({ [MARK]: FORMAT, ...head }).slice(0, -1)}${DATA_FIELD}${serialized}}`
}

export const hasData = (text: string, serialized: string): boolean =>
  text.endsWith(`${DATA_FIELD}${serialized}}`)

const looksOurs = (text: string): boolean => text.startsWith(`{"${MARK}":`)

function parse(text: string): Record<string, unknown> | undefined {
  try {
    const parsed = text.includes(`"${MARK}"`) && JSON.parse(text)
    if (parsed?.[MARK]) return parsed
  } catch {
    // Another library's text need not be JSON.
  }
}

/** Reads no data, so it is cheap. Gives nothing for text that is damaged or another library's. */
export function headOf(text: string): Head | undefined {
  const end = looksOurs(text) ? text.indexOf(DATA_FIELD) : -1
  const head = parse(end < 0 ? text : `${text.slice(0, end)}}`)
  return typeof head?.savedAt === 'number' ? (head as unknown as Head) : undefined
}

/** Gives nothing for another library's text. Throws for ours, if it is damaged or of a later format. */
export function decode(text: string): { data: unknown; version: number } | undefined {
  const parsed = looksOurs(text) ? JSON.parse(text) : parse(text)
  if (!parsed) return
  if (parsed[MARK] !== 1 && parsed[MARK] !== FORMAT)
    throw new Error(`It has format ${parsed[MARK]}`)
  return { data: revive(parsed.data), version: parsed.version }
}

/** What the index says of one key. */
export interface Listing extends Ownership {
  /** Only from release 0.3: where the key is, if not in the plugin's storage. */
  storage?: 'localStorage' | 'sessionStorage' | 'other'
  /** Only from release 0.3: a reset has asked for its removal, which has not happened yet. */
  erased?: true
}

export const encodeIndex = (index: Map<string, Listing>): string =>
  index.size ? JSON.stringify({ [MARK]: 1, keys: [...index] }) : ''

export function decodeIndex(text: string): Map<string, Listing> {
  try {
    return new Map(JSON.parse(text).keys)
  } catch {
    // It holds no data of the user's, and each page lists its keys again.
    return new Map()
  }
}

/** The last reset of one label, or the last `resetAll`. */
export interface ResetRecord {
  /** The generation that this reset began: a time, later than that of every earlier reset. */
  at: number
  /** `clearLabel` is in its `meanwhile`, and another record will follow. */
  isClearing?: boolean
  /** For `resetAll`: the last call with each set of exceptions. */
  calls?: { at: number; labels: string[]; owners: string[] }[]
}

export function decodeReset(text: string | null | undefined): ResetRecord {
  try {
    const record = text && JSON.parse(text)
    if (typeof record?.at === 'number') return record
  } catch {
    // A tab that knows the record writes it again.
  }
  return { at: 0 }
}

// Between plain data and the text of an entry's `data` field.

/** Equal for equal data. An error says where the value is that cannot be stored. */
export function serialize(data: unknown): string {
  try {
    const text = stringify(data)
    // devalue escapes `<`. The text has to come back the same from a storage that parses it.
    return text.includes('\\u') ? JSON.stringify(JSON.parse(text)) : text
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string }
    throw path ? new Error(`${message} at state${path}`, { cause }) : cause
  }
}

export const deserialize = (serialized: string): unknown => revive(JSON.parse(serialized))

/** The data behind text that has been through `JSON.parse`. */
const revive = (parsed: unknown): unknown => unflatten(parsed as never)
