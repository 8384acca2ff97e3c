import { toRaw } from 'vue'
import { scopeName } from '../names'
import { UNCHANGED } from './display'
import { applyEdit } from './edit'
import { membersOf, stateMembersOf } from './members'
import { contentsOf, isContainer, type Slot } from './slots'
import type { Selection } from './tree'

/** One scope's state by member, or that of several by their names. */
export function stateToJson({ kind, scopes }: Selection): string {
  const states = scopes.map((it) => [scopeName(it), toJsonObject(stateMembersOf(it), [])] as const)
  return JSON.stringify(kind === 'scope' ? states[0]?.[1] : Object.fromEntries(states), null, 2)
}

/** Writes what `stateToJson` made. It checks all first, so that a wrong file changes nothing. */
export function stateFromJson({ kind, scopes }: Selection, text: string): void {
  const parsed = parseObject(text)
  const byName = new Map(scopes.map((scope) => [scopeName(scope), scope]))
  const states =
    kind === 'scope'
      ? [...byName.keys()].map((name) => [name, parsed] as const)
      : Object.entries(parsed)
  const skipped: string[] = []
  const edits = states.flatMap(([name, state]) => {
    const scope = byName.get(name)
    if (!isRecord(state)) throw new TypeError(`The state of ${name} is not a JSON object.`)
    if (!scope) skipped.push(name)
    const members = new Map(scope && membersOf(scope).slots.map((it) => [plainLabel(it), it.label]))
    return Object.entries(state).flatMap(([member, value]) => {
      const label = members.get(member)
      if (scope && label === undefined) skipped.push(`${name}.${member}`)
      return scope && label !== undefined ? { scope, label, value } : []
    })
  })
  for (const { scope, label, value } of edits)
    applyEdit(scope, [label], { value }, { items: Infinity })
  if (skipped.length) {
    console.warn(
      '[vue-lifetimes] devtools: nothing live takes the state of %s.',
      skipped.join(', '),
    )
  }
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !Array.isArray(value)

function parseObject(text: string): Record<string, unknown> {
  // Editors on Windows put a byte order mark in front.
  const parsed: unknown = JSON.parse(text.replace(/^\ufeff/, ''))
  if (!isRecord(parsed)) throw new TypeError('The state is not a JSON object.')
  return parsed
}

const plainLabel = ({ label }: Slot): string => label.replace(/\u200b$/, '')

const toJsonObject = (slots: Slot[], ancestors: unknown[]): object =>
  Object.fromEntries(slots.map((it) => [plainLabel(it), toJson(it, ancestors)]))

/** The whole value, unlike what the panel shows. What JSON cannot hold is left alone by a paste. */
function toJson(slot: Slot, ancestors: unknown[]): unknown {
  try {
    const value = slot.read()
    if (value === undefined || typeof value === 'symbol') return UNCHANGED
    if (typeof value === 'number' && !Number.isFinite(value)) return UNCHANGED
    if (typeof value === 'bigint') return String(value)
    if (!isContainer(value)) {
      return Object(value) !== value || value instanceof Date ? value : UNCHANGED
    }
    if (ancestors.includes(toRaw(value))) return UNCHANGED
    const { slots } = contentsOf(value, Infinity)
    const path = [...ancestors, toRaw(value)]
    return Array.isArray(value) || value instanceof Set
      ? slots.map((item) => toJson(item, path))
      : toJsonObject(slots, path)
  } catch {
    return UNCHANGED
  }
}
