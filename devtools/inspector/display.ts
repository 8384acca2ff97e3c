import { toRaw } from 'vue'
import { errorText } from '../names'
import { contentsOf, isContainer, pageStart, type Slot } from './slots'

/** How much of one value is shown. Devtools bound arrays, and nothing else. */
export interface Limits {
  /** Items of one container. */
  items: number
  depth: number
  /** Values in all. */
  values: number
  /** The first item to show of a container that has more than `items`. */
  row?: number
}

export const PANEL_LIMITS: Limits = { items: 100, depth: 8, values: 2000 }
/** Small, because every change keeps its old and new value this far. */
export const TIMELINE_LIMITS: Limits = { items: 20, depth: 4, values: 100 }
/** Devtools cut a longer string, and an edit would save the cut one. */
const MAX_TEXT = 10_000

/** What a note turns into when the JSON around it is edited. It means "leave this as it is". */
export const UNCHANGED = '(not editable)'
/** The key of the note that ends a container that was cut short. */
export const MORE = '…'

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

/** Devtools render `display` as HTML. */
const labelled = (text: string, value: unknown, type = 'note'): object => ({
  _custom: { type, display: escapeHtml(text), value },
})

/** Text without quotes, standing in for a value. */
export const note = (text: string): object => labelled(text, UNCHANGED)

/** A bounded copy of what the slot holds, safe to hand to devtools. Never throws. */
export function display(slot: Pick<Slot, 'read'>, limits = PANEL_LIMITS): unknown {
  const ancestors: unknown[] = []
  let budget = limits.values

  function show(place: Pick<Slot, 'read'>): unknown {
    budget--
    try {
      const value = place.read()
      return isContainer(value) ? showContainer(value) : showLeaf(value)
    } catch (error) {
      return note(`(threw ${errorText(error)})`)
    }
  }

  function showContainer(container: object): unknown {
    if (ancestors.includes(toRaw(container))) return note('(circular)')
    if (ancestors.length >= limits.depth) return note('(cut short: too deep)')
    const { slots, size } = contentsOf(container, limits.items, limits.row)
    const start = pageStart(container, limits.items, limits.row ?? 0)
    const entries: [string, unknown][] = []
    ancestors.push(toRaw(container))
    for (const child of slots) if (budget > 0) entries.push([child.label, show(child)])
    ancestors.pop()

    const hidden = size - entries.length
    if (hidden) entries.push([MORE, note(`(cut short: ${hidden.toLocaleString('en')} more)`)])
    const kind = kindOf(container)
    // Devtools number a list from 0, so a later page goes by its real indexes.
    const listed = !start && (kind === 'Array' || kind === 'Set')
    const shown = listed ? entries.map(([, value]) => value) : Object.fromEntries(entries)
    if (!hidden && (kind === 'Array' || kind === 'Object')) return shown
    const part = start ? `${start} to ${start + size - hidden - 1}` : `first ${size - hidden}`
    const count = size.toLocaleString('en') + (hidden ? `, ${part} shown` : '')
    return labelled(`${kind}[${count}]`, shown, kind)
  }

  return show(slot)
}

function kindOf(container: object): string {
  if (Array.isArray(container)) return 'Array'
  return container instanceof Map ? 'Map' : container instanceof Set ? 'Set' : 'Object'
}

/** Whether the panel shows the value itself, rather than a note about it. */
export function isEditableLeaf(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= MAX_TEXT
  if (value instanceof Date) return !Number.isNaN(+value)
  return Object(value) !== value && typeof value !== 'symbol'
}

function showLeaf(value: unknown): unknown {
  if (isEditableLeaf(value)) return value instanceof Date ? new Date(+value) : value
  if (typeof value === 'string') {
    return note(`"${value.slice(0, 200)}…" (cut short: ${value.length} characters)`)
  }
  if (typeof value === 'function') return note(`function ${value.name}()`)
  if (value instanceof Element)
    return note(`<${value.localName}${value.id && ` id="${value.id}"`}>`)
  if (value instanceof Error) return note(errorText(value))
  const printable = [Date, RegExp, URL].some((kind) => value instanceof kind)
  if (printable || typeof value === 'symbol') return note(String(value))
  return note('$el' in (value as object) ? '(a component)' : `(${Object(value).constructor?.name})`)
}

/** Whether what `display` made leaves something out. */
export const isCutShort = (shown: unknown): boolean => fingerprint(shown).includes('(cut short: ')

/** Compares what `display` made, which is plain but may hold a BigInt or a `NaN`. */
export const fingerprint = (shown: unknown): string =>
  JSON.stringify(shown, (_, value: unknown) =>
    Object(value) === value ? value : `${typeof value} ${String(value)}`,
  )

export const isBeyondJson = (value: unknown): boolean =>
  value === undefined || (typeof value === 'number' && !Number.isFinite(value))

/** What `display` made, as JSON for `applyEdit`. What JSON cannot express will stay as it is. */
export function toJson(shown: unknown): string {
  const replace = (_: string, value: unknown): unknown => {
    if (typeof value === 'bigint') return String(value)
    if (isBeyondJson(value)) return UNCHANGED
    return (value as { _custom?: { value: unknown } } | null)?._custom?.value ?? value
  }
  return JSON.stringify(shown, replace, 2)
}

const MAX_LINE = 200

const unescapeHtml = (html: string): string =>
  html.replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)))

/** What `display` made, as one short line of plain text. */
export function toText(shown: unknown): string {
  const line = lineOf(shown)
  return line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line
}

function lineOf(shown: unknown): string {
  if (typeof shown === 'string') return JSON.stringify(shown)
  if (shown instanceof Date) return shown.toISOString()
  if (Object(shown) !== shown) return typeof shown === 'bigint' ? `${shown}n` : String(shown)
  if (Array.isArray(shown)) return `[${shown.map(lineOf).join(', ')}]`
  const { _custom: custom } = shown as {
    _custom?: { type: string; display: string; value: unknown }
  }
  if (custom) {
    const label = unescapeHtml(custom.display)
    return custom.type === 'note' ? label : `${label} ${lineOf(custom.value)}`
  }
  const members = Object.entries(shown as object).map(([key, it]) => `${key}: ${lineOf(it)}`)
  return members.length ? `{ ${members.join(', ')} }` : '{}'
}
