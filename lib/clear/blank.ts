// What a view shows when the old user's values must go and no new ones have come.
import { isProxy, isRef, reactive, shallowRef, toRaw } from 'vue'
import { cellOf } from '../view/cell'
import { hasProperties, holdsRef, ownValue, type Callable, type Source } from '../view/shapes'
import { heldBy } from '../vue/refs'

/** A result of the same shape with no data in it. `action` takes the place of each function. */
export function blankOf(result: unknown, action: Callable): unknown {
  const blanks = new Map<object, Source>()

  function blank(member: unknown): unknown {
    const cell = cellOf(member)
    if (cell) return blank(cell.source)
    if (isRef(member)) return shallowRef(emptyLike(heldBy(member)))
    if (typeof member === 'function') {
      // Not an arrow, because the member may be a class.
      return function () {
        action()
      }
    }
    if (!hasProperties(member)) return
    const raw = toRaw(member)
    if (blanks.has(raw)) return blanks.get(raw)
    const isReactive = isProxy(member)
    const made = (emptyLike(raw) ?? {}) as Source
    blanks.set(raw, isReactive ? reactive(made) : made)
    // The items of a reactive collection are data, whatever they are.
    if (isReactive && emptyLike(raw)) return blanks.get(raw)
    for (const [key, value] of membersOf(raw)) {
      const isCode = typeof value === 'function' || isRef(value)
      const isState = !isReactive && (isProxy(value) || holdsRef(value))
      if (isCode || isState) made[key] = blank(value)
    }
    return blanks.get(raw)
  }
  return blank(result)
}

/** An empty list for a list, so that a template can still loop over it and count it. */
function emptyLike(value: unknown): object | undefined {
  if (Array.isArray(value)) return []
  if (value instanceof Map) return new Map()
  if (value instanceof Set) return new Set()
}

/** Its own properties, and the methods of its class. Runs no getter. */
function membersOf(object: object): [string, unknown][] {
  const prototype = Object.getPrototypeOf(object) as object | null
  const isOfClass = prototype && Object.getPrototypeOf(prototype) && !emptyLike(object)
  const own = Object.getOwnPropertyNames(object).filter((key) => key !== 'constructor')
  return [
    ...(isOfClass ? membersOf(prototype) : []),
    ...own.map((key): [string, unknown] => [key, ownValue(object, key)]),
  ]
}
