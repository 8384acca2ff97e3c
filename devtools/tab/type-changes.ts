import { isEditableLeaf, UNCHANGED } from '../inspector/display'
import { isList, revive } from '../inspector/edit'
import { findOrigins } from '../inspector/origins'
import { contentsOf, isContainer } from '../inspector/slots'
import type { TypeChange } from './state-protocol'

const NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'a boolean',
  bigint: 'a BigInt',
}

/** An edit keeps a Set a Set and a Map a Map, so they count as a list and an object. */
function typeOf(value: unknown): string {
  if (value === null) return 'null'
  if (value instanceof Date) return 'a date'
  return isList(value) ? 'a list' : (NAMES[typeof value] ?? 'an object')
}

/** Where `applyEdit` would write another type. Throws for what it would not write at all. */
export function findTypeChanges(current: unknown, next: unknown, path: string): TypeChange[] {
  // An empty place does not tell which type belongs there.
  if (next === UNCHANGED || current === null || current === undefined) return []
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
    if (read() === UNCHANGED) return []
    if (slot) return findTypeChanges(slot.read(), read(), at)
    return isList(current) ? compareWithItems([...(current as unknown[])], read(), at) : []
  })
}

/** A new item of a list has no type of its own yet, so it should have that of another item. */
function compareWithItems(items: unknown[], added: unknown, path: string): TypeChange[] {
  const to = typeOf(added)
  const types = items.map(typeOf)
  return types.length && !types.includes(to) ? [{ path, from: types[0]!, to }] : []
}
