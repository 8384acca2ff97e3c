import { isReactive, isReadonly, isRef } from 'vue'
import { isCollection, isDerivedRef } from '../../lib/core/view/state'
import type { ScopeInfo } from '../../lib/index'
import { contentsOf, isContainer, slotOf, type Contents, type Slot } from './slots'

const MAX_MEMBERS = 200
const awaitMethods = ['then', 'catch', 'finally']

export type MemberKind = 'state' | 'computeds' | 'functions'

/** The rows of a scope: its view's members, or the whole view as `value` if it has none. */
export function membersOf({ value: view }: ScopeInfo): Contents {
  const isTuple = Array.isArray(view) && !isReactive(view)
  const isRecord = !isCollection(view) && (isContainer(view) || isThenable(view))
  if (!isRef(view) && (isTuple || isRecord)) {
    const { slots, size } = contentsOf(view as object, MAX_MEMBERS)
    const members = isThenable(view)
      ? slots.filter((slot) => !awaitMethods.includes(slot.label))
      : slots
    return { slots: members, size: size - slots.length + members.length }
  }
  const whole = slotOf(undefined, 'value', view, { write() {}, remove() {} })
  return { slots: [whole], size: 1 }
}

const isThenable = (view: unknown): boolean => view instanceof Promise

/** Whether it has nothing to show until it resolves. */
export const isPending = (scope: ScopeInfo): boolean =>
  isThenable(scope.value) && !membersOf(scope).size

export function kindOf(member: Slot): MemberKind {
  if (isDerivedRef(member.ref)) return 'computeds'
  return !member.ref && typeof tryRead(member) === 'function' ? 'functions' : 'state'
}

export const stateMembersOf = (scope: ScopeInfo): Slot[] =>
  membersOf(scope).slots.filter((member) => kindOf(member) === 'state')

/** A plain number in a plain result is a copy, and writing to it would change nothing on screen. */
export function isEditable(scope: ScopeInfo, member: Slot): boolean {
  if (!member.writable || kindOf(member) === 'functions') return false
  if (member.ref) return true
  const value = tryRead(member)
  if (isReadonly(value)) return false
  return isReactive(scope.value) || isReactive(value) || holdsRefs(value)
}

export const holdsRefs = (value: unknown): boolean =>
  isContainer(value) && contentsOf(value, MAX_MEMBERS).slots.some((slot) => slot.ref)

function tryRead(slot: Slot): unknown {
  try {
    return slot.read()
  } catch {
    // `display` shows the error.
  }
}
