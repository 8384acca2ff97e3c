// A live scope's state as the rows of a tree. Only what the user has expanded is read.
import { isReadonly } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { display, isEditableLeaf, PANEL_LIMITS, toText, type Limits } from '../inspector/display'
import { isEditable as isEditableMember, kindOf, membersOf } from '../inspector/members'
import { contentsOf, isContainer, pageStart, type Slot } from '../inspector/slots'
import { answerFor, draftOf } from './state-edits'
import { keyOfPath, PAGE_SIZE, type Look, type StateRow } from './state-protocol'

export { editState } from './state-edits'

const PREVIEW: Limits = { items: 20, depth: 3, values: 60 }

export function stateRows(scope: ScopeInfo, { expanded, editing, firstRow }: Look): StateRow[] {
  const rows: StateRow[] = []

  function add(trail: Slot[], canEdit: boolean): void {
    const slot = trail.at(-1)!
    const path = trail.map((it) => it.label)
    const value = tryRead(slot)
    const container = isContainer(value?.read) ? value.read : undefined
    const isEditable =
      canEdit && !!value && (container ? !isReadonly(container) : isEditableLeaf(value.read))
    const row: StateRow = { path, text: toText(display(slot, PREVIEW)), isEditable }
    rows.push(row)
    if (editing.includes(keyOfPath(path))) {
      if (isEditable) row.draft = draftOf(trail)
      row.answer = answerFor(scope, path)
    }
    if (!container) return
    row.isExpanded = expanded.includes(keyOfPath(path)) && rows.length < PANEL_LIMITS.values
    if (!row.isExpanded) return
    const { slots, size } = contentsOf(container, PAGE_SIZE, firstRow)
    if (size > slots.length) row.page = { start: pageStart(container, PAGE_SIZE, firstRow), size }
    for (const item of slots) add([...trail, item], isEditable && item.writable)
  }

  const { slots, size } = membersOf(scope)
  for (const member of slots) {
    if (kindOf(member) !== 'functions') add([member], isEditableMember(scope, member))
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
