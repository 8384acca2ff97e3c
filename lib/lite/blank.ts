// What a view shows when the old user's values must go and no new ones have come.
import { isProxy, isRef, shallowRef } from 'vue'
import type { Source } from '../core/view/shapes'
import { heldBy } from '../core/vue/refs'

/** A list stays a list, so that a template can still loop over it. */
const emptied = (data: unknown): [] | undefined => (Array.isArray(data) ? [] : undefined)

/** A result with the same refs and functions, and no data. */
export function blankOf(value: unknown): unknown {
  // Not an arrow function, because it may stand for a class.
  if (typeof value === 'function') return function () {}
  if (isRef(value)) return shallowRef(emptied(heldBy(value)))
  if (Object(value) !== value) return
  if (Array.isArray(value)) return isProxy(value) ? [] : value.map(blankOf)
  // Only when asked, because a member may be a class's getter, or lead back to the result.
  const get = (_: object, key: string): unknown => {
    const member = (value as Source)[key]
    const isState = !isProxy(value) && (isProxy(member) || Object.values(member ?? {}).some(isRef))
    return isState || isRef(member) || typeof member === 'function' ? blankOf(member) : undefined
  }
  return new Proxy({}, { get })
}
