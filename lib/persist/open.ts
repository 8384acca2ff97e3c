// Turns stored text, ours or another library's, into data of today's shape.
import { withDefaults } from './data'
import { decode } from './format'
import type { PersistOptions } from './types'

export interface Opened {
  data: unknown
  /** Whether `migrate` made it, so that it has to be written back. */
  isMigrated: boolean
}

/** Throws if the text cannot be opened. It may keep and change `defaults`, which is a copy. */
export function open(
  text: string,
  defaults: unknown,
  { version = 0, migrate }: PersistOptions,
): Opened {
  const ours = decode(text)
  const stored = ours ?? { data: readForeign(text, typeof defaults === 'string'), version: 0 }
  const isMigrated = stored.version < version && !!migrate
  const data = isMigrated ? migrate(stored.data, stored.version) : stored.data
  if (data === undefined && stored.data !== data) throw new Error('migrate returned nothing')
  return { data: withDefaults(data, defaults, !ours), isMigrated }
}

function readForeign(text: string, isString: boolean): unknown {
  // VueUse stores a string as it is, without quotes.
  if (isString && !/^[{["]/.test(text)) return text
  return JSON.parse(text, (key, value: unknown) => (key === '__proto__' ? undefined : value))
}
