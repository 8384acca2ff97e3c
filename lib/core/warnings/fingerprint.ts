import { isRef, toRaw, type Ref } from 'vue'
import { cellOf } from '../view/cell'
import { hasProperties, isPlainObject, type Source } from '../view/shapes'
import { isCollection, isContainer, isOtherStore, ownValues, stateKeysOf } from '../view/state'
import { untracked } from '../vue/batch'
import { holdsItsValue, lastValueOf, propertyBehind } from '../vue/refs'

const MAX_VALUES = 2000

/**
 * The first values of some state, nearest first. It runs no getter or computed, and leaves out other
 * scopes' views, other libraries' stores and what is in `skipped`. An effect that calls it hears of
 * writes to reactive data, but not to refs.
 */
export function valuesIn(state: unknown, skipped: unknown[]): unknown[] {
  const seen = new Set(skipped.map(toRaw))
  const values: unknown[] = []
  function add(value: unknown): void {
    if (cellOf(value) || isOtherStore(value) || seen.has(toRaw(value))) return
    if (isRef(value) || isContainer(value)) seen.add(toRaw(value))
    values.push(value)
  }
  add(state)
  for (const value of values) {
    for (const item of itemsOf(value)) {
      if (values.length >= MAX_VALUES) return values
      add(item)
    }
  }
  return values
}

function* itemsOf(value: unknown): Generator<unknown> {
  const raw = toRaw(value)
  if (isRef(raw)) yield holdsItsValue(raw) ? lastValueOf(raw) : propertyBehind(raw)?.[0]
  else if (isCollection(value)) yield* value
  else if (isContainer(value)) {
    for (const key of stateKeysOf(value)) {
      const own = (raw as Source)[key]
      yield isRef(own) ? own : value[key]
    }
  }
}

/** Text that differs if the state does. */
export const fingerprint = (state: unknown, skipped: unknown[] = []): string =>
  untracked(() => valuesIn(state, skipped).map(describe).join())

function describe(value: unknown): string {
  if (value instanceof Date) return String(+value)
  if (isContainer(value)) return '{'
  // A template ref is empty at first and at last, and an element in between.
  return hasProperties(value) ? '' : String(value ?? '')
}

/** The fingerprint of what the result's computeds give. Runs them. Empty if there are none. */
export function derivedFingerprint(result: unknown): string {
  const members = isPlainObject(result) ? ownValues(toRaw(result)) : [result]
  const derived = members.filter((it) => !cellOf(it) && isRef(it) && !holdsItsValue(it)) as Ref[]
  try {
    return derived.length ? untracked(() => fingerprint(derived.map((it) => it.value))) : ''
  } catch {
    // Its readers get that error.
    return 'failed'
  }
}
