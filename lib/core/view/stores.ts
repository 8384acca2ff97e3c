// A composable may return another library's store. That library hydrates and reloads it by itself.
import { isRef, toRaw, type AppContext } from 'vue'
import { heldBy, propertyBehind } from '../vue/refs'
import { cellOf } from './cell'
import { hasProperties, isPlainObject } from './shapes'
import { isCollection, ownEntries } from './state'

/** The own properties by which a Pinia store, Pinia's root and a Vuex store are known. */
const MARKS = [
  ['$id', '_p'],
  ['_s', '_e', 'state'],
  ['_modules', 'commit', 'dispatch'],
]

/** Whether it is such a store, or a ref that `storeToRefs` or `toRef` made of one. */
export function isOtherStore(value: unknown): boolean {
  const cell = cellOf(value)
  if (cell) return isOtherStore(cell.source)
  if (isRef(value)) return isOtherStore(propertyBehind(value)?.[0])
  const raw = toRaw(value)
  return hasProperties(raw) && MARKS.some((keys) => keys.every((key) => Object.hasOwn(raw, key)))
}

/** Whose members are tested: its app, and whom its consumers stand for. */
export interface Holding {
  host: { appContext: AppContext }
  consumers: Map<unknown, unknown>
}

/** A test for those, and for the state inside the app's stores, such as `store.$state`. */
export function storeStateTest({ host, consumers }: Holding): (member: unknown) => boolean {
  const { $pinia, $store } = host.appContext.config.globalProperties as Record<
    string,
    { state?: unknown }
  >
  // A store that consumes a scope, as a bare effect scope, may have the scope's objects in its state.
  const depth = (): number => ([...consumers.values()].includes(undefined) ? 2 : Infinity)
  let parts: Map<unknown, number> | undefined
  const test = (member: unknown): boolean => {
    if (!hasProperties(member)) return false
    const behind = cellOf(member)?.source ?? (isRef(member) && propertyBehind(member)?.[0])
    if (behind) return test(behind)
    parts ??= partsOf([$pinia?.state, isOtherStore($store) && $store!.state], depth())
    return isOtherStore(member) || parts.has(toRaw(member))
  }
  return test
}

/** The refs and objects in some state, each with its depth. */
function partsOf(roots: unknown[], maxDepth: number): Map<unknown, number> {
  const parts = new Map<unknown, number>(roots.filter(hasProperties).map((it) => [toRaw(it), 0]))
  for (const [part, depth] of parts) {
    const add = (value: unknown): void => {
      if (hasProperties(value) && !cellOf(value) && !parts.has(toRaw(value))) {
        parts.set(toRaw(value), depth + 1)
      }
    }
    if (depth === maxDepth) break
    if (isRef(part)) add(heldBy(part))
    else if (isCollection(part)) part.forEach((item: unknown) => add(item))
    else if (isPlainObject(part)) for (const [, item] of ownEntries(part)) add(item)
  }
  return parts
}
