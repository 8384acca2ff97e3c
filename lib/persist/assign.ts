// Puts stored data into live state, and keeps the state's code in place.
import { isProxy, isRef, isShallow, toRaw, triggerRef, type Ref } from 'vue'
import { ownValue, tagOf, type Source } from '../core/view/shapes'
import { isCode, isCollection, isStateRef } from '../core/view/state'
import { holdsCodeTest, refill } from '../core/view/walk'
import { dataKeysOf } from './data'

/** Makes the state hold `data`. Its own refs and reactive objects stay the same ones. */
export function assign(state: object, data: unknown): void {
  /** The live object that has taken each object of the data. */
  const homes = new Map<unknown, object>()
  const filled = new Set<unknown>()
  const holdsCode = holdsCodeTest()

  /** What to put where `live` is: the data, or `live` with the data in it if it has code to keep. */
  function place(live: unknown, next: unknown): unknown {
    if (isRef(live)) return fillRef(live, next)
    if (homes.has(next)) return homes.get(next)
    const canFill =
      tagOf(live) === tagOf(next) && !filled.has(toRaw(live)) && !Object.isFrozen(toRaw(live))
    return canFill && holdsCode(live) ? fill(live as Source, next as Source) : next
  }

  function fillRef(ref: Ref, next: unknown): Ref {
    if (!isStateRef(ref)) return ref
    const before = ref.value
    ref.value = place(before, next)
    if (isShallow(ref) && filled.has(before)) triggerRef(ref)
    return ref
  }

  function fill(live: Source, next: Source): object {
    homes.set(next, live)
    filled.add(toRaw(live))
    if (Array.isArray(next)) {
      const items = next.map((item, index) => place(live[index], item))
      refill(live, items)
    } else if (next instanceof Map && live instanceof Map) {
      refill(live, new Map([...next].map(([key, item]) => [key, place(live.get(key), item)])))
    } else if (isCollection(next)) refill(live, next)
    else fillObject(live, next)
    return live
  }

  function fillObject(live: Source, next: Source): void {
    const raw = toRaw(live)
    for (const key of new Set([...dataKeysOf(raw, true), ...Object.keys(next)])) {
      const member = ownValue(raw, key)
      // An earlier release stored the values of nested getters.
      if (isCode(raw, key)) continue
      if (!(key in next)) delete live[key]
      else if (isRef(member)) fillRef(member, next[key])
      // Vue unwraps what is assigned, so the app put this one here itself and may still hold it.
      else if (isProxy(member) && !isShallow(live) && tagOf(member) === tagOf(next[key]))
        fill(member as Source, next[key] as Source)
      else live[key] = place(live[key], next[key])
    }
  }

  if (isRef(state)) fillRef(state, data)
  else if (tagOf(state) !== tagOf(data)) throw new Error('It has another shape')
  else if (isProxy(state)) fill(state as Source, data as Source)
  else for (const [key, member] of Object.entries(state)) assign(member, (data as Source)[key])
}
