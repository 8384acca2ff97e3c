import { refuse } from '../../core/lifetime/errors'
import { hasProperties, isPlainObject } from '../../core/view/shapes'

/** How many arrays and objects a key may nest. */
const MAX_DEPTH = 32

/** A key, cut loose from the object that the caller may go on changing. */
export interface ParsedKey {
  /** Equal for keys that are equal by value. */
  hash: string
  value: unknown
}

export const parseKey = (key: unknown, handle: string | undefined): ParsedKey =>
  hasProperties(key) ? parseNested(key, handle) : parsePrimitive(key)

const parsePrimitive = (value: unknown): ParsedKey => ({ hash: hashPrimitive(value), value })

function parseNested(key: object, handle: string | undefined): ParsedKey {
  const ancestors: unknown[] = []
  const reject = (cause: string): never =>
    refuse(
      handle,
      `the key ${cause}`,
      process.env.NODE_ENV !== 'production' &&
        'Use a primitive, a Date, or plain arrays and objects of those.',
    )

  function parse(value: unknown): ParsedKey {
    if (!hasProperties(value)) return parsePrimitive(value)
    if (value instanceof Date) return { hash: `Date(${+value})`, value: new Date(+value) }
    if (ancestors.includes(value)) reject('is circular')
    ancestors.push(value)
    if (ancestors.length > MAX_DEPTH) reject(`is nested more than ${MAX_DEPTH} levels deep`)
    const parsed = Array.isArray(value) ? parseArray(value) : parseObject(value)
    ancestors.pop()
    return parsed
  }

  function parseArray(array: unknown[]): ParsedKey {
    const items = Array.from(array, parse)
    return { hash: `[${items.map((it) => it.hash).join()}]`, value: items.map((it) => it.value) }
  }

  function parseObject(object: object): ParsedKey {
    if (!isPlainObject(object)) {
      const kind =
        typeof object === 'function' ? 'a function' : `an instance of ${object.constructor?.name}`
      return reject(`${ancestors.length > 1 ? 'holds' : 'is'} ${kind}`)
    }
    if (Object.getOwnPropertySymbols(object).length) reject('has a property named by a symbol')
    const entries = Object.keys(object).map((name) => [name, parse(object[name])] as const)
    const hashes = entries.map(([name, item]) => `${JSON.stringify(name)}:${item.hash}`)
    return {
      hash: `{${hashes.sort().join()}}`,
      value: Object.fromEntries(entries.map(([name, item]) => [name, item.value])),
    }
  }

  return parse(key)
}

function hashPrimitive(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'symbol') return `Symbol(${idOf(value)})`
  return typeof value === 'bigint' ? `${value}n` : String(value)
}

let lastSymbolId = 0
const weakIds = new WeakMap<object, number>()
const strongIds = new Map<object, number>()

function idOf(symbol: symbol): number {
  const key = symbol as unknown as object
  const id = weakIds.get(key) ?? strongIds.get(key) ?? ++lastSymbolId
  try {
    weakIds.set(key, id)
  } catch {
    // A registered symbol cannot be held weakly, and in older engines none can.
    strongIds.set(key, id)
  }
  return id
}
