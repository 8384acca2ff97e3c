// The page's side of the tab's editor. It writes nothing that the user has not been asked about.
import { toRaw } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { display, fingerprint, isBeyondJson, isCutShort, toJson } from '../inspector/display'
import { applyEdit, isList } from '../inspector/edit'
import { membersOf } from '../inspector/members'
import { contentsOf, isContainer, type Slot } from '../inspector/slots'
import { errorText } from '../names'
import {
  keyOfPath,
  PAGE_SIZE,
  type Answer,
  type Draft,
  type Edit,
  type StateRow,
} from './state-protocol'
import { findTypeChanges } from './type-changes'

/** The tab reads it with the rows that it asks for next. */
let last: { id: number; key: string; answer: StateRow['answer'] } | undefined

export const answerFor = (scope: ScopeInfo, path: string[]): StateRow['answer'] =>
  last?.id === scope.id && last.key === keyOfPath(path) ? last.answer : undefined

export function editState(scope: ScopeInfo, edit: Edit): void {
  let answer: Answer
  try {
    answer = save(scope, edit)
  } catch (error) {
    answer = { type: 'failed', text: errorText(error) }
  }
  last = { id: scope.id, key: keyOfPath(edit.path), answer: { ...answer, editId: edit.editId } }
}

function save(scope: ScopeInfo, edit: Edit): Answer {
  const { path, value, version } = edit
  const trail = findTrail(scope, edit)
  if (!trail || (version !== undefined && version !== draftOf(trail).version)) {
    return { type: 'changed' }
  }
  const typeChanges = findTypeChanges(trail.at(-1)!.read(), value, path.join('.'))
  if (typeChanges.length && fingerprint(typeChanges) !== fingerprint(edit.typeChanges)) {
    return { type: 'retyped', typeChanges }
  }
  // This editor opens only on a value that it can show whole.
  applyEdit(scope, path, { value }, { items: Infinity })
  return { type: 'saved' }
}

/** The slots from a member down to the edited one, if that is still there. */
function findTrail(scope: ScopeInfo, { path, firstRow }: Edit): Slot[] | undefined {
  const trail: Slot[] = []
  let { slots } = membersOf(scope)
  for (const label of path) {
    const slot = slots.find((it) => it.label === label)
    if (!slot) return
    trail.push(slot)
    const value = slot.read()
    slots = isContainer(value) ? contentsOf(value, PAGE_SIZE, firstRow).slots : []
  }
  return trail
}

export function draftOf(trail: Slot[]): Draft {
  const shown = display(trail.at(-1)!)
  // An index leads to another item once the list has shifted, even if the value there is equal.
  const items = trail.slice(1, -1).filter((_, index) => isList(trail[index]!.read()))
  const version = fingerprint([items.map((it) => identityOf(it.read() as object)), shown])
  if (isContainer(trail.at(-1)!.read()) && isCutShort(shown)) return { version }
  // JSON has no word for `undefined` or `NaN`, so such a value is typed afresh.
  return { version, json: isBeyondJson(shown) ? '' : toJson(shown) }
}

const identities = new WeakMap<object, number>()
let nextIdentity = 0

function identityOf(item: object): number {
  if (!identities.has(toRaw(item))) identities.set(toRaw(item), nextIdentity++)
  return identities.get(toRaw(item))!
}
