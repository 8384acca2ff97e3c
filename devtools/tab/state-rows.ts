// A live scope's state as the rows of a tree. Only what the user has expanded is read.
import { isReadonly } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import {
  display,
  isCutShort,
  isEditableLeaf,
  PANEL_LIMITS,
  toText,
  UNCHANGED,
  type Limits,
} from '../inspector/display'
import { applyEdit } from '../inspector/edit'
import { isEditable, kindOf, membersOf } from '../inspector/members'
import { contentsOf, isContainer, pageStart, type Slot } from '../inspector/slots'
import { keyOfPath, PAGE_SIZE, type Edit, type Look, type StateRow } from './state-protocol'

const PREVIEW: Limits = { items: 20, depth: 3, values: 60 }

export function stateRows(scope: ScopeInfo, { expanded, firstRow }: Look): StateRow[] {
  const rows: StateRow[] = []

  function add(slot: Slot, path: string[], canEdit: boolean): void {
    const [value, shown] = [tryRead(slot), display(slot, PREVIEW)]
    const row: StateRow = { path, text: toText(shown) }
    rows.push(row)
    if (!isContainer(value?.read)) {
      // JSON has no word for `undefined` or `NaN`, so such a value is typed afresh.
      if (canEdit && value && isEditableLeaf(value.read)) row.draft = leafDraft(value.read)
      return
    }
    const container = value.read
    const canEditInside = canEdit && !isReadonly(container)
    if (canEditInside && !isCutShort(shown)) row.draft = draftOf(shown)
    row.isExpanded = expanded.includes(keyOfPath(path)) && rows.length < PANEL_LIMITS.values
    if (!row.isExpanded) return
    const { slots, size } = contentsOf(container, PAGE_SIZE, firstRow)
    if (size > slots.length) row.page = { start: pageStart(container, PAGE_SIZE, firstRow), size }
    for (const item of slots) add(item, [...path, item.label], canEditInside && item.writable)
  }

  const { slots, size } = membersOf(scope)
  for (const member of slots) {
    if (kindOf(member) !== 'functions') add(member, [member.label], isEditable(scope, member))
  }
  if (size > slots.length)
    rows.push({ path: ['…'], text: `(cut short: ${size - slots.length} more)` })
  return rows
}

function tryRead(slot: Slot): { read: unknown } | undefined {
  try {
    return { read: slot.read() }
  } catch {
    // `display` shows the error.
  }
}

const isBeyondJson = (value: unknown): boolean =>
  value === undefined || (typeof value === 'number' && !Number.isFinite(value))

/** What `display` made, as JSON for `applyEdit`. What JSON cannot express will stay as it is. */
const draftOf = (shown: unknown): string =>
  JSON.stringify(shown, (_, value: unknown) => {
    if (typeof value === 'bigint') return String(value)
    if (isBeyondJson(value)) return UNCHANGED
    return (value as { _custom?: { value: unknown } } | null)?._custom?.value ?? value
  })

const leafDraft = (value: unknown): string => (isBeyondJson(value) ? '' : draftOf(value))

export function editState(scope: ScopeInfo, { path, value, firstRow }: Edit): void {
  applyEdit(scope, path, { value }, { items: PAGE_SIZE, row: firstRow })
}
