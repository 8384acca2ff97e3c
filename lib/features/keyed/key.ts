import { refuse } from '../../core/lifetime/errors'
import { copyKey, hashKey } from '../../core/view/key'
import { hasProperties, isPlainObject } from '../../core/view/shapes'

/** How many arrays and objects a key may nest. */
const MAX_DEPTH = 32

/** A key, cut loose from the object that the caller may go on changing. */
export interface ParsedKey {
  /** Equal for keys that are equal by value. */
  hash: string
  value: unknown
}

export function parseKey(key: unknown, handle: string | undefined): ParsedKey {
  if (hasProperties(key)) checkNested(key, handle, [])
  return { hash: hashKey(key), value: copyKey(key) }
}

/** Throws for a key that cannot be compared by value. */
function checkNested(value: object, handle: string | undefined, ancestors: object[]): void {
  const reject = (cause: string): never =>
    refuse(
      handle,
      `the key ${cause}`,
      process.env.NODE_ENV !== 'production' &&
        'Use a primitive, a Date, or plain arrays and objects of those.',
    )
  if (value instanceof Date) return
  if (ancestors.includes(value)) reject('is circular')
  if (ancestors.length >= MAX_DEPTH) reject(`is nested more than ${MAX_DEPTH} levels deep`)
  if (!Array.isArray(value)) {
    const kind =
      typeof value === 'function' ? 'a function' : `an instance of ${value.constructor?.name}`
    if (!isPlainObject(value)) reject(`${ancestors.length ? 'holds' : 'is'} ${kind}`)
    if (Object.getOwnPropertySymbols(value).length) reject('has a property named by a symbol')
  }
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (hasProperties(item)) checkNested(item, handle, [...ancestors, value])
  }
}

export function checkMaxUnused(handle: string | undefined, maxUnused: unknown): void {
  if (Number.isInteger(maxUnused) && (maxUnused as number) >= 0) return
  const fix = process.env.NODE_ENV !== 'production' && 'Use a whole number, 0 or more.'
  refuse(handle, 'maxUnused is invalid', fix)
}
