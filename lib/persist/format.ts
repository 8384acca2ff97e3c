// The stored form, which every later release must open. docs/stored-format.md describes it.
import { stringify, unflatten } from 'devalue'

const MARK = 'vue-lifetimes'
const FORMAT = 1

/** Under this key, after the prefix, a storage lists what has been stored and with which labels. */
export const INDEX_KEY = 'vue-lifetimes:index'

/** Where the nth text that could not be read is kept. */
export const asideKey = (key: string, nth: number): string => `${key}:unread:${nth}`

/** What the index says of one key. */
export interface Listing {
  labels: readonly string[]
  /** The handle's `name`, or else a hash of its composable. */
  owner: string
  /** Absent for the plugin's own storage. */
  storage?: 'localStorage' | 'sessionStorage' | 'other'
  /** A reset has asked for its removal, which has not happened yet. */
  erased?: true
}

export interface Stored {
  data: unknown
  version: number
  /** Absent in what another library has left. */
  savedAt?: number
}

/** Equal for equal data. */
export const serialize = (data: unknown): string => stringify(data)

export const deserialize = (serialized: string): unknown => unflatten(JSON.parse(serialized))

export const encode = (serialized: string, version: number): string =>
  `{"${MARK}":${FORMAT},"version":${version},"savedAt":${Date.now()},"data":${serialized}}`

/** Throws for text that is damaged or of a later format. */
export function decode(text: string, isString: boolean): Stored {
  // VueUse stores a string as it is, without quotes.
  if (isString && !/^[{["]/.test(text)) return { data: text, version: 0 }
  const parsed = JSON.parse(text)
  if (!parsed?.[MARK]) return { data: JSON.parse(text, withoutProto), version: 0 }
  if (parsed[MARK] !== FORMAT && parsed[MARK] !== 2)
    throw new Error(`It has format ${parsed[MARK]}`)
  return { ...parsed, data: unflatten(parsed.data) }
}

const withoutProto = (key: string, value: unknown): unknown =>
  key === '__proto__' ? undefined : value

export const encodeIndex = (index: Map<string, Listing>): string =>
  index.size ? JSON.stringify({ [MARK]: FORMAT, keys: [...index] }) : ''

export function decodeIndex(text: string): Map<string, Listing> {
  try {
    return new Map(JSON.parse(text).keys)
  } catch {
    // It holds no data of the user's, and each write lists its key again.
    return new Map()
  }
}
