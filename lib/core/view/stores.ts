// Finds the state of the app's other stores, also where a composable returns only a part of one.
import { isRef, toRaw, type AppContext } from 'vue'
import { heldBy, propertyBehind } from '../vue/refs'
import { cellOf } from './cell'
import { hasProperties, isPlainObject } from './shapes'
import { isCollection, isOtherStore, ownEntries } from './state'

/** Whose members are tested: its app, and whom its consumers stand for. */
export interface Holding {
  host: { appContext: AppContext }
  consumers: Map<unknown, unknown>
}

/** A test for a store, and for the state inside one, such as `store.$state`. */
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
