// A reset or a logout orders the scopes of the full entry and of lite as one graph.
import type { EffectScope } from 'vue'
import { isWithin } from '../vue/effect-scope'
import type { Instance } from '../vue/instance'
import { runBehind } from './frames'
import { asComponent, asRun } from './holders'
import { liteScopes, type LiteScope } from './lite-page'
import type { Holder, Scope } from './records'

export type AnyScope = Scope | LiteScope

export const isLite = (scope: AnyScope): scope is LiteScope => 'definition' in scope

export const isSameHandle = (a: AnyScope, b: AnyScope | undefined): boolean =>
  !!b && !isLite(a) && !isLite(b) && a.blueprint === b.blueprint

/** Each consumer, with the component, run or lease behind it. A Pinia store has none. */
export function consumersOf(scope: AnyScope): [EffectScope, Holder | undefined][] {
  if (!isLite(scope)) return [...scope.consumers]
  return [...scope.consumers].map(([effects, instance]) => [effects, liteHolder(effects, instance)])
}

/** Lite notes whichever instance was current at the call, also inside a detached effect scope. */
export const liteHolder = (effects: EffectScope, instance?: Instance | null): Holder | undefined =>
  instance && isWithin(effects, instance.scope) ? (runBehind(instance) ?? instance) : undefined

/** The scope whose run is behind a consumer, if one is. */
export function scopeBehind(holder: Holder | undefined): AnyScope | undefined {
  const isLiteRun = holder && 'uid' in holder && holder.uid < 0
  if (!isLiteRun) return asRun(holder)?.scope
  // A lite run of release 0.3 does not name its scope.
  const { liteScope } = holder as { liteScope?: LiteScope }
  return liteScope ?? liteScopes().find((it) => it.run === holder)
}

/** The scopes whose runs hold this one. */
export const dependentsInBoth = (scope: AnyScope): AnyScope[] =>
  consumersOf(scope).flatMap(([, holder]) => scopeBehind(holder) ?? [])

/** Whether code that outlives a reset of `members` has its view: a module, store, lease or scope. */
export const isPassedOn = (scope: AnyScope, members: { has(scope: AnyScope): boolean }): boolean =>
  !!(scope as Scope).mayBeKept ||
  consumersOf(scope).some(([, holder]) => {
    const dependent = scopeBehind(holder)
    return dependent ? !members.has(dependent) : !asComponent(holder)
  })
