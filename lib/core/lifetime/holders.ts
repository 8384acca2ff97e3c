// What is behind a consumer, where in the page that is, and whether it is shown.
import { watch } from 'vue'
import { detachedScope } from '../vue/effect-scope'
import type { Instance } from '../vue/instance'
import { isCached } from '../vue/keep-alive'
import { trackChanges } from './notify'
import type { Holder, Leaseholder, Run, Scope } from './records'

export const asRun = (holder: Holder | undefined): Run | undefined =>
  holder && 'standIn' in holder ? holder : undefined

export const asComponent = (holder: Holder | undefined): Instance | undefined =>
  holder && 'uid' in holder ? holder : undefined

export const asLease = (holder: Holder | undefined): Leaseholder['lease'] | undefined =>
  holder && 'lease' in holder ? holder.lease : undefined

/** A component, or the component whose `provide()` took a lease. */
export const componentOf = (holder: Holder | undefined): Instance | undefined =>
  asComponent(holder) ?? asLease(holder)?.provider

/**
 * Where the scope's watchers go in Vue's queue: at the `uid` of its first component. They then run
 * before that component renders, and not at all if its parent has just removed it.
 */
export function placeOf(scope: Scope): number {
  let place = placeOfHolder(scope.starter)
  // The first consumer may be outside the tree, as a lease is, and a later one a page that leaves.
  for (const holder of scope.consumers.values()) {
    if (place >= 0) break
    place = placeOfHolder(holder)
  }
  return place
}

const placeOfHolder = (holder: Holder | undefined): number =>
  componentOf(holder)?.uid ?? asRun(holder)?.place ?? -1

/** Whether it is a component that <KeepAlive> has cached, or a run of a hidden scope. Reactive. */
export function isHidden(holder: Holder | undefined): boolean {
  const component = componentOf(holder)
  if (component) return isCached(component)
  const run = asRun(holder)
  return !!run && isScopeHidden(run.scope)
}

/** Whether it has consumers, and all are hidden. Reactive. */
export function isScopeHidden(scope: Scope): boolean {
  trackChanges(scope)
  for (const holder of scope.consumers.values()) if (!isHidden(holder)) return false
  return scope.consumers.size > 0
}

/** Whether it is hidden, or the run of a scope that waits in a navigation. Reactive. */
export function isAway(holder: Holder | undefined): boolean {
  if (isHidden(holder)) return true
  const scope = asRun(holder)?.scope
  return !!scope && scope.registry.extensions.some((it) => it.pauses?.(scope))
}

/** Calls back once a hidden holder has been shown and has rendered. Returns a stop function. */
export function whenShown(holder: Holder | undefined, callback: () => void): () => void {
  const options = { flush: 'post', once: true } as const
  return detachedScope().run(() => watch(() => isHidden(holder), callback, options))!
}
