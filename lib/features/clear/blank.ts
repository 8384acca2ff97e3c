// What a view shows when the old user's values must go and no new ones have come.
import { computed, isProxy, isRef, reactive, shallowRef, toRaw, type Ref } from 'vue'
import { cellOf } from '../../core/view/cell'
import {
  hasProperties,
  holdsRef,
  isAccessor,
  shapeOf,
  type Callable,
  type Source,
} from '../../core/view/shapes'
import { classKeysOf, isCollection, ownValues } from '../../core/view/state'
import { emptyLike } from '../../core/view/walk'
import { untracked } from '../../core/vue/batch'
import { heldBy, isRefField } from '../../core/vue/refs'

/** A result of the same shape with no data in it. `action` takes the place of each function. */
export function blankOf(result: unknown, action: Callable): unknown {
  const blanks = new Map<object, unknown>()

  function blank(member: unknown): unknown {
    const cell = cellOf(member)
    if (cell) return blank(cell.source)
    if (!hasProperties(member)) return
    const raw = toRaw(member)
    if (blanks.has(raw)) return blanks.get(raw)
    const isReactive = isProxy(member) && !isRef(raw)
    const made = shellOf(raw, action) as Source
    blanks.set(raw, isReactive ? reactive(made) : made)
    // The items of a reactive collection are data, whatever they are.
    if (isReactive && isCollection(raw)) return blanks.get(raw)
    const blankIfLive = (value: unknown): unknown =>
      isCode(value) || (!isReactive && isState(value)) ? blank(value) : undefined
    for (const key of keysOf(raw)) {
      if (isAccessor(raw, key)) {
        // A consumer may have taken a ref from it. The getter runs only if somebody asks.
        const get = (): unknown => blankIfLive(untracked(() => raw[key]))
        Object.defineProperty(made, key, { get, set() {}, configurable: true })
        continue
      }
      const value = blankIfLive(raw[key])
      if (value) made[key] = value
    }
    return blanks.get(raw)
  }
  return blank(result)
}

const isCode = (value: unknown): boolean => typeof value === 'function' || isRef(value)

/** Whether it is reactive or groups refs. Lite follows the refs of a class's instance too. */
const isState = (value: unknown): boolean =>
  isProxy(value) ||
  holdsRef(value) ||
  (shapeOf(value) === 'object' && ownValues(value as object).some(isRef))

/** A ref, function, collection or object like this one, without its members. */
function shellOf(raw: object, action: Callable): object {
  // An empty list for a list, so that a template can still loop over it and count it.
  if (isRef(raw)) return shallowRef(isCollection(heldBy(raw)) ? emptyLike(heldBy(raw)) : undefined)
  if (typeof raw !== 'function') return emptyLike(raw) ?? {}
  // Not an arrow, because the member may be a class.
  const blank = function (): void {
    action()
  }
  // So that a test can still ask a spy about its calls.
  return Object.setPrototypeOf(blank, raw) as object
}

/** The names of its own properties and its class's. For a ref or a function, those added to it. */
function keysOf(object: object): string[] {
  if (isRef(object)) return addedKeysOf(object)
  if (typeof object === 'function') return Object.keys(object)
  return [...classKeysOf(object), ...Object.getOwnPropertyNames(object)]
}

/** A computed's own fields link it to other computeds, which are no members. */
function addedKeysOf(ref: Ref): string[] {
  const ofComputed = Object.keys(computed(() => 0))
  return Object.keys(ref).filter((key) => !isRefField(key) && !ofComputed.includes(key))
}
