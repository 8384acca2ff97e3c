import { isReadonly } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { isEditableLeaf, MORE, UNCHANGED, type Limits } from './display'
import { isEditable, membersOf } from './members'
import { findOrigins } from './origins'
import { addSlot, contentsOf, isContainer, pageStart, wake, type Slot } from './slots'

/** What the panel sends with a path. */
export interface Edit {
  value?: unknown
  newKey?: string | null
  remove?: boolean
}

/** How much of each container the editor was shown. */
type Shown = Pick<Limits, 'items' | 'row'>

/**
 * Applies an edit from the panel. Devtools' own setter turns a Map's number keys into strings and
 * a Set into an array. An edit of something read-only, or of a path that has gone, does nothing.
 */
export function applyEdit(
  scope: ScopeInfo,
  [name, ...path]: string[],
  edit: Edit,
  shown: Shown,
): void {
  const member = membersOf(scope).slots.find((slot) => slot.label === name)
  if (!member || !isEditable(scope, member)) return
  const trail = [member]
  for (const [index, label] of path.entries()) {
    const parent = trail.at(-1)!
    const container = parent.read()
    if (!isContainer(container) || isReadonly(container)) return
    const slot = contentsOf(container, shown.items, shown.row).slots.find(
      (child) => child.label === String(label),
    )
    if (slot?.writable) trail.push(slot)
    else {
      const adding = !slot && index === path.length - 1 && typeof edit.newKey === 'string'
      if (!adding) return
      addSlot(container, edit.newKey!, edit.value)
      return trail.forEach(wake)
    }
  }
  const target = trail.at(-1)!
  // A member itself stays: consumers have destructured it.
  if (!edit.remove) assign(target, edit.value, shown)
  else if (path.length) target.remove()
  trail.forEach(wake)
}

/** Writes JSON from the panel to a slot, keeping the types that JSON cannot express. */
function assign(slot: Slot, next: unknown, shown: Shown): void {
  if (next === UNCHANGED || !slot.writable) return
  const current = slot.read()
  if (
    isContainer(current) &&
    isContainer(next) &&
    pageStart(current, shown.items, shown.row ?? 0)
  ) {
    // A later page changes the items that it has, and no others.
    for (const item of contentsOf(current, shown.items, shown.row).slots) {
      if (item.label in next) assign(item, (next as Record<string, unknown>)[item.label], shown)
    }
  } else if (isContainer(current) && isContainer(next) && isList(current) === isList(next)) {
    if (!isReadonly(current)) merge(current, next, shown)
  } else if (isContainer(current) || isEditableLeaf(current)) {
    const value = revive(current, next)
    if (value !== UNCHANGED) slot.write(value)
  }
}

export const isList = (container: unknown): boolean =>
  Array.isArray(container) || container instanceof Set

/** What is written in place of `current`: a Date or a BigInt stays one. */
export function revive(current: unknown, next: unknown): unknown {
  const spelled = typeof next === 'string' || typeof next === 'number'
  if (current instanceof Date && (spelled || next instanceof Date)) {
    const date = new Date(next)
    return Number.isNaN(+date) || +date === +current ? UNCHANGED : date
  }
  return typeof current === 'bigint' && spelled && /^-?\d+$/.test(String(next))
    ? BigInt(next)
    : next
}

/** Makes the shown part of a container equal to `next`. The part that was cut short stays. */
function merge(container: object, next: object, shown: Shown): void {
  const { slots, size } = contentsOf(container, shown.items)
  const edited = contentsOf(next, Infinity).slots
  // Where the closing note is still there, so is everything that it stands for.
  const last = edited.at(-1)
  const cut =
    shown.items < Infinity &&
    last?.read() === UNCHANGED &&
    (last.label === MORE || (isList(next) && size >= edited.length))
  if (cut) edited.pop()

  if (isList(container)) return mergeList(container as List, slots, edited, cut, shown)
  const wanted = new Map(edited.map((it) => [it.label, it.read()]))
  for (const slot of [...slots].reverse()) {
    if (wanted.has(slot.label)) assign(slot, wanted.get(slot.label), shown)
    else if (!cut && slot.writable) slot.remove()
    wanted.delete(slot.label)
  }
  for (const [label, value] of wanted) if (value !== UNCHANGED) addSlot(container, label, value)
}

type List = unknown[] | Set<unknown>

/** An item that moves stays the same object, with all that JSON cannot express. */
function mergeList(list: List, slots: Slot[], edited: Slot[], cut: boolean, shown: Shown): void {
  const items = [...list]
  // The note does not say how many items were shown, so none may count as deleted.
  const replaced = cut ? slots.slice(0, edited.length) : slots
  const origins = cut ? [...replaced.keys()] : findOrigins(replaced, edited)
  const merged = edited.flatMap(({ read }, index) => {
    const origin = origins[index]
    if (origin === undefined) return read() === UNCHANGED ? [] : [read()]
    const slot = slots[origin]!
    assign(slot.ref ? slot : { ...slot, write: (it) => (items[origin] = it) }, read(), shown)
    return [items[origin]]
  })
  fill(list, merged.concat(items.slice(replaced.length)))
}

function fill(list: List, items: unknown[]): void {
  if (list instanceof Set) {
    // One item at a time would merge two items that are equal only in passing.
    list.clear()
    for (const item of items) list.add(item)
    return
  }
  for (const [index, item] of items.entries()) if (list[index] !== item) list[index] = item
  if (list.length !== items.length) list.length = items.length
}
