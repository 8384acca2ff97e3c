import type { Instance } from '../vue/instance'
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
