// Puts stored data into live state. What has not changed stays the same object.
import { toRaw } from 'vue'
import { hasProperties } from '../core/view/shapes'
import { isCode, isCollection } from '../core/view/state'
import { copyContainer, holdsCodeTest } from '../core/view/walk'
import { writeState } from '../core/view/write'
import { unchangedIn } from './unchanged'

/**
 * An object that has changed is replaced, unless it holds code or the app made it reactive. It may
 * be a constant, such as one of several themes, and a watcher of its ref has to fire.
 */
export function assign(state: object, data: unknown): void {
  const homes = unchangedIn(state, data)
  const unchanged = new Set([...homes.values()].map(toRaw))
  const take = (item: unknown): unknown =>
    hasProperties(item) ? (homes.get(item) ?? copyContainer(item, homes, take) ?? item) : item

  writeState(state, data, {
    take,
    homes,
    isWhole: true,
    isFilled: holdsCodeTest(),
    isOffLimits: (live) => unchanged.has(toRaw(live) as object),
    skips: (holder, key) => isCode(toRaw(holder), key),
    stays: (member, holder) => typeof member === 'function' && !isCollection(holder),
  })
}
