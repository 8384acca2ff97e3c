// Puts stored data into live state. What has not changed stays the same object.
import { isProxy, isRef, isShallow, toRaw } from 'vue'
import { hasProperties, isPlainObject, tagOf, type Source } from '../core/view/shapes'
import { isCode, isCollection, isContainer } from '../core/view/state'
import { copyContainer, holdsCodeTest } from '../core/view/walk'
import { writeState } from '../core/view/write'
import { dataKeysOf } from './data'
import { serialize } from './format'

/**
 * An object that has changed is replaced, unless it holds code or the app made it reactive. It may
 * be a constant, such as one of several themes, and a watcher of its ref has to fire.
 */
export function assign(state: object, data: unknown): void {
  const homes = unchangedIn(state, data)
  const unchanged = new Set([...homes.values()].map(toRaw))
  const take = (item: unknown): unknown =>
    hasProperties(item) ? (homes.get(item) ?? copyContainer(item, homes, take) ?? item) : item

  writeState(state, data, {
    take,
    homes,
    isWhole: true,
    isFilled: holdsCodeTest(),
    isOffLimits: (live) => unchanged.has(toRaw(live) as object),
    skips: (holder, key) => isCode(toRaw(holder), key),
    stays: (member, holder) => typeof member === 'function' && !isCollection(holder),
  })
}

// Finds the objects of live state that stored data has unchanged, also rows that have moved.

/** From an object of the data to the live one that equals it. */
type Pairs = Map<object, object>

/** Among rows that look alike. A row that is not found is replaced, which loses no data. */
const MAX_TRIES = 4

function unchangedIn(state: object, data: unknown): Pairs {
  const pairs: Pairs = new Map()
  const paired = new Set<object>()
  /** The objects of the data that are known to differ. */
  const searched = new Set<object>()
  const fixed = fixedIn(state, data)

  /** Pairs the two, and all that they hold, if they are equal. No object gets two partners. */
  function pair(live: unknown, next: unknown): boolean {
    const tried: object[] = []
    function isEqual(held: unknown, item: unknown): boolean {
      const value = unwrap(held)
      if (!hasProperties(value) || !hasProperties(item)) return Object.is(value, item)
      const raw = toRaw(value)
      if (pairs.has(item) || paired.has(raw)) return toRaw(pairs.get(item)) === raw
      const isOthers = (fixed.get(raw) ?? item) !== item || (fixed.get(item) ?? raw) !== raw
      if (isOthers || searched.has(item) || !isSameKind(raw, item)) return false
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
    const changed = [...nextRows.entries()].filter(
      ([at, next]) => hasProperties(next) && !pair(rows[at], next),
    )
    const alike = new Map<string, unknown[]>()
    // Backwards, so that the first row of a kind is the cheapest to take out.
    for (const row of changed.length ? [...rows].reverse() : []) {
      if (!hasProperties(row) || paired.has(toRaw(row))) continue
      const mark = markOf(row)
      if (!alike.get(mark)?.push(row)) alike.set(mark, [row])
    }
    function pairMoved(next: unknown): boolean {
      const candidates = alike.get(markOf(next)) ?? []
      const at = candidates
        .slice(-MAX_TRIES)
        .reverse()
        .findIndex((row) => pair(row, next))
      if (at >= 0) candidates.splice(-1 - at, 1)
      return at >= 0
    }
    for (const [at, next] of changed.filter(([, it]) => !pairMoved(it))) search(rows[at], next)
  }

  search(state, data)
  return pairs
}

/** Each reactive object that the app has made takes the data at its own path. Maps both ways. */
function fixedIn(state: unknown, data: unknown, fixed: Pairs = new Map()): Pairs {
  if (!hasProperties(state) || !hasProperties(data) || isRef(state)) return fixed
  const raw = toRaw(state)
  if (fixed.has(raw)) return fixed
  if (isProxy(state)) fixed.set(raw, data).set(data, raw)
  for (const key of isPlainObject(raw) ? dataKeysOf(raw, true) : []) {
    if (!isProxy(state) || isProxy(raw[key])) fixedIn(raw[key], data[key], fixed)
  }
  return fixed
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
function markOf(row: unknown, depth = 4): string {
  const raw = toRaw(unwrap(row))
  if (raw instanceof Date || !hasProperties(raw)) return String(raw)
  if (!depth || !isPlainObject(raw)) return Array.isArray(raw) ? `${raw.length}` : ''
  return String(partsOf(raw).map((part) => markOf(part, depth - 1)))
}
