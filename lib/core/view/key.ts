// Keys are compared by value. A hash is part of a stored entry's name, so it must never change.
import { hasProperties, type Source } from './shapes'

/** Equal for keys that are equal by value. */
export function hashKey(key: unknown): string {
  if (typeof key === 'string') return JSON.stringify(key)
  if (typeof key === 'symbol') return `Symbol(${idOf(key)})`
  if (!hasProperties(key)) return typeof key === 'bigint' ? `${key}n` : `${key}`
  if (key instanceof Date) return `Date(${+key})`
  if (Array.isArray(key)) return `[${Array.from(key, hashKey)}]`
  return `{${Object.keys(key)
    .map((name) => `${hashKey(name)}:${hashKey(key[name])}`)
    .sort()}}`
}

/** Cuts a key loose from the object that the caller may go on changing. */
export function copyKey(key: unknown): unknown {
  if (!hasProperties(key)) return key
  if (key instanceof Date) return new Date(+key)
  if (Array.isArray(key)) return Array.from(key, copyKey)
  return Object.fromEntries(Object.keys(key).map((name) => [name, copyKey((key as Source)[name])]))
}

let lastSymbolId = 0
const weakIds = /* @__PURE__ */ new WeakMap<object, number>()
const strongIds = /* @__PURE__ */ new Map<object, number>()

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
