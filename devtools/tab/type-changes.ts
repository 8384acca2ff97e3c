import { isEditableLeaf, UNCHANGED } from '../inspector/display'
import { isList, revive } from '../inspector/edit'
import { findOrigins } from '../inspector/origins'
import { contentsOf, isContainer, type Slot } from '../inspector/slots'
import type { TypeChange } from './state-protocol'

const NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'a boolean',
  bigint: 'a BigInt',
}

/** An edit keeps a Set a Set and a Map a Map, so they count as a list and an object. */
function typeOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (value instanceof Date) return 'a date'
  return isList(value) ? 'a list' : (NAMES[typeof value] ?? 'an object')
}

/** Where `applyEdit` would write another type. Throws for what it would not write at all. */
export function findTypeChanges(current: unknown, next: unknown, path: string): TypeChange[] {
  if (next === UNCHANGED) return []
  // An empty place does not tell which type belongs there.
  if (current === null || current === undefined) return compareWithPeers([], next, path)
  if (!isContainer(current) && !isEditableLeaf(current)) {
    throw new TypeError(`${path} cannot be edited. Leave it as "${UNCHANGED}".`)
  }
  const written = revive(current, next)
  if (written === UNCHANGED) {
    if (!Number.isNaN(+new Date(next as string))) return []
    throw new TypeError(`${path} is a date, and ${JSON.stringify(next)} is not one.`)
  }
  const [from, to] = [typeOf(current), typeOf(written)]
  if (from !== to) return [{ path, from, to }]
  if (!isContainer(current) || !isContainer(next)) return []

  const [before, after] = [contentsOf(current, Infinity).slots, contentsOf(next, Infinity).slots]
  const origins = isList(current)
    ? findOrigins(before, after)
    : after.map(({ label }) => before.findIndex((it) => it.label === label))
  return after.flatMap(({ label, read }, index) => {
    const [slot, at] = [before[origins[index] ?? -1], `${path}.${label}`]
    if (slot) return findTypeChanges(slot.read(), read(), at)
    return compareWithPeers(isList(current) ? valuesOf(before) : [], read(), at)
  })
}

/** A new value has no type of its own yet, so it should have that of a peer, in each member too. */
function compareWithPeers(peers: unknown[], added: unknown, path: string): TypeChange[] {
  if (added === UNCHANGED) {
    throw new TypeError(`${path} is new, so "${UNCHANGED}" keeps nothing. Give it a value.`)
  }
  const to = typeOf(added)
  const alike = peers.filter((it) => exactTypeOf(it) === to)
  const other = peers.find((it) => it !== null && it !== undefined)
  if (!alike.length && other !== undefined) return [{ path, from: exactTypeOf(other), to }]
  if (!isContainer(added)) return []
  const members = alike.filter(isContainer).flatMap((it) => contentsOf(it, Infinity).slots)
  return contentsOf(added, Infinity).slots.flatMap(({ label, read }) => {
    const inPlace = members.filter((it) => isList(added) || it.label === label)
    return compareWithPeers(valuesOf(inPlace), read(), `${path}.${label}`)
  })
}

/** A new value is plain JSON, so it is no Set, Map or instance of a class. */
function exactTypeOf(value: unknown): string {
  const name = Object(value) === value && (value as object).constructor?.name
  return !name || ['Object', 'Array', 'Date'].includes(name)
    ? typeOf(value)
    : `an instance of ${name}`
}

const valuesOf = (slots: Slot[]): unknown[] => slots.map((it) => it.read())
