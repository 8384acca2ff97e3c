// Turns stored text, ours or another library's, into data of today's shape.
import { decode } from './format'
import { checkFit, conform, extraMembers, otherKinds, withDefaults } from './shape'
import type { PersistOptions } from './types'

interface Opened {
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

// Text that another library left. VueUse writes strings, numbers and dates bare, and the rest as JSON.

/** `isMigrating` says that the text may be of another type than today's default. */
function readForeign(text: string, defaults: unknown, isMigrating: boolean): unknown {
  const isText = typeof defaults === 'string'
  const mayBeJson = isMigrating ? /^[{["]/ : /^"/
  if (isText && !mayBeJson.test(text)) return text
  const isNumeric = typeof defaults === 'number'
  if (isNumeric && /^(-?Infinity|NaN)$/.test(text)) return Number(text)
  try {
    const data = JSON.parse(text, (key, value: unknown) =>
      key === '__proto__' ? undefined : value,
    )
    // As a number, an id of 20 digits would lose some.
    return typeof data === 'number' && !isNumeric && String(data) !== text ? text : data
  } catch (cause) {
    const isObject = Object(defaults) === defaults && !isMigrating
    const isCutOff = !isText && (isObject ? /^[{[]/ : /^\[*(\{"|\[")/).test(text)
    const needsJson = !isMigrating && (isNumeric || typeof defaults === 'boolean')
    if (isCutOff || needsJson) throw cause
    return text
  }
}
