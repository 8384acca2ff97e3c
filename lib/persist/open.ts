// Turns stored text, ours or another library's, into data of today's shape.
import { readForeign } from './foreign'
import { decode } from './format'
import { checkFit, conform, extraMembers, otherKinds, withDefaults } from './shape'
import type { PersistOptions } from './types'

export interface Opened {
  data: unknown
  /** Whether `migrate` made it, so that it has to be written back. */
  isMigrated: boolean
  /** Where the data does not suit today's state, which takes it all the same. */
  differences: string[]
}

/** Throws if the text cannot be opened, or `state` could not take it. It may keep parts of `defaults`. */
export function open(
  text: string,
  defaults: unknown,
  { version = 0, migrate }: PersistOptions,
  state: object,
): Opened {
  const ours = decode(text)
  const from = ours?.version ?? 0
  const isMigrated = from < version && !!migrate
  const stored = ours ? ours.data : readForeign(text, defaults, isMigrated)
  const current = isMigrated ? migrate(stored, from) : stored
  if (current === undefined && stored !== undefined) throw new Error('migrate returned nothing')
  const isOurShape = ours && (from === version || isMigrated)
  const data = withDefaults(isOurShape ? current : conform(current, defaults), defaults)
  checkFit(state, data)
  const differences = [
    ...(from < version && !isMigrated ? otherKinds(data, defaults) : []),
    ...extraMembers(state, data),
  ]
  return { data, isMigrated, differences }
}
