// Finds the objects of live state that stored data has unchanged, also rows that have moved.
import { isRef, isShallow, toRaw } from 'vue'
import { hasProperties, isPlainObject, tagOf, type Source } from '../core/view/shapes'
import { isContainer } from '../core/view/state'
import { dataKeysOf } from './data'
import { serialize } from './serialize'

/** From an object of the data to the live one that equals it. */
type Pairs = Map<object, object>

export function unchangedIn(state: object, data: unknown): Pairs {
  const pairs: Pairs = new Map()
  const paired = new Set<object>()
  const searched = new Set<object>()

  /** Pairs the two, and all that they hold, if they are equal. No object gets two partners. */
  function pair(live: unknown, next: unknown): boolean {
    const tried: object[] = []
    function isEqual(held: unknown, item: unknown): boolean {
      const value = unwrap(held)
      if (!hasProperties(value) || !hasProperties(item)) return Object.is(value, item)
      const raw = toRaw(value)
      if (pairs.has(item) || paired.has(raw)) return toRaw(pairs.get(item)) === raw
      if (!isSameKind(raw, item)) return false
      pairs.set(item, value)
      paired.add(raw)
      tried.push(item)
      if (!isContainer(raw)) return raw === item || serialize(raw) === serialize(item)
      const [ours, theirs] = [partsOf(raw), partsOf(item)]
      return ours.length === theirs.length && ours.every((part, at) => isEqual(part, theirs[at]))
    }
    if (isEqual(live, next)) return true
    for (const item of tried) {
      paired.delete(toRaw(pairs.get(item)!))
      pairs.delete(item)
    }
    return false
  }

  function search(held: unknown, next: unknown): void {
    const live = toRaw(unwrap(held))
    if (!hasProperties(live) || !hasProperties(next) || pair(held, next)) return
    if (!isContainer(live) || !isSameKind(live, next) || searched.has(next)) return
    searched.add(next)
    if (Array.isArray(live) || live instanceof Set) searchRows(partsOf(live), partsOf(next))
    else if (next instanceof Map) {
      next.forEach((item, key) => search((live as unknown as typeof next).get(key), item))
    } else for (const key of dataKeysOf(live, true)) search(live[key], next[key])
  }

  function searchRows(rows: unknown[], nextRows: unknown[]): void {
    const alike = new Map<string, unknown[]>()
    for (const row of rows) {
      const mark = markOf(row)
      if (!alike.get(mark)?.push(row)) alike.set(mark, [row])
    }
    const changed = [...nextRows.entries()].filter(([, next]) => {
      const candidates = alike.get(markOf(next)) ?? []
      const at = candidates.findIndex((row) => pair(row, next))
      if (at >= 0) candidates.splice(at, 1)
      return at < 0
    })
    for (const [at, next] of changed) search(rows[at], next)
  }

  search(state, data)
  return pairs
}

const unwrap = (held: unknown): unknown =>
  isRef(held) ? unwrap(isShallow(held) ? held.value : toRaw(held.value)) : held

const isSameKind = (a: object, b: object): boolean =>
  tagOf(a) === tagOf(b) && isPlainObject(a) === isPlainObject(b)

/** What a container holds, in order, with each key before its value. */
function partsOf(container: object): unknown[] {
  if (container instanceof Map) return [...container].flat()
  if (container instanceof Set || Array.isArray(container)) return [...container]
  const source = container as Source
  return dataKeysOf(source, true).flatMap((key) => [key, source[key]])
}

/** The same for equal rows, and seldom for others, which keeps the search in a long list short. */
function markOf(row: unknown, depth = 3): string {
  const raw = toRaw(unwrap(row))
  if (raw instanceof Date || !hasProperties(raw)) return String(raw)
  if (!depth || !isContainer(raw)) return ''
  return String(partsOf(raw).map((part) => markOf(part, depth - 1)))
}
