import type { Instance } from '../vue/instance'
import type { Holder, Leaseholder, Run, Scope } from './records'

export const asRun = (holder: Holder | undefined): Run | undefined =>
  holder && 'standIn' in holder ? holder : undefined

export const asComponent = (holder: Holder | undefined): Instance | undefined =>
  holder && 'uid' in holder ? holder : undefined

export const asLease = (holder: Holder | undefined): Leaseholder['lease'] | undefined =>
  holder && 'lease' in holder ? holder.lease : undefined

/**
 * The `uid` of the component that its first consumer leads to. A watcher that is queued there runs
 * after the update that would remove that component, and before the component's own.
 */
export function placeOf(scope: Scope): number {
  const holder = scope.starter ?? scope.consumers.values().next().value
  const component = asComponent(holder) ?? asLease(holder)?.provider
  return component?.uid ?? asRun(holder)?.place ?? -1
}
