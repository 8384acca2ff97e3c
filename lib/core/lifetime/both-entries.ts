// One interface for the scopes of both entries, so that a reset or a logout sees one graph.
import type { EffectScope } from 'vue'
import { isWithin } from '../vue/effect-scope'
import type { Instance } from '../vue/instance'
import { runBehind } from './frames'
import { asComponent, asRun } from './holders'
import { liteScopes, outlivesLogout, type LiteScope, type LiteUser } from './lite-page'
import { dependentsFirst } from './order'
import type { Holder, RegistryState, Reset, Run, Scope } from './records'
import { scopesOf } from './registry'
import { canReset, restart, stopFor } from './reset'

export { keepLiteScopes as keepInBoth, type LiteDefinition as AnyDefinition } from './lite-page'

export type AnyScope = Scope | LiteScope

/** What labels, resets and logouts ask of a scope. No methods of it: an older copy may have made it. */
interface Entry<Own extends AnyScope> {
  definitionOf(scope: Own): LiteScope['definition']
  /** Each consumer, with the component, run or lease behind it. A Pinia store has none. */
  consumersOf(scope: Own): [EffectScope, Holder | undefined][]
  canReset(scope: Own): boolean
  /** The two halves of a reset. */
  stop(scope: Own, reset: Reset, wasWaiting: boolean): void
  restart(scope: Own): void
  /** Between them, if nothing tells who reads its view: calls `start` before such a read. */
  startOnRead?(scope: Own, start: () => void): void
}

const full: Entry<Scope> = {
  definitionOf: (scope) => scope.blueprint,
  consumersOf: (scope) => [...scope.consumers],
  canReset,
  stop: (scope, reset, wasWaiting) => canReset(scope) && stopFor(reset, scope, wasWaiting),
  restart,
}

const lite: Entry<LiteScope> = {
  definitionOf: (scope) => scope.definition,
  consumersOf: (scope) => [...scope.consumers].map((it) => [it[0], liteHolder(...it)]),
  canReset: (scope) => !!(scope.run || scope.consumers.size),
  stop: (scope, { label }) => scope.stop(label),
  restart: (scope) => scope.start(),
  startOnRead: (scope, start) =>
    scope.view?.moveTo?.(scope.view.source, () => scope.run || start()),
}

export const isFull = (scope: AnyScope): scope is Scope => !('definition' in scope)

export const entryOf = (scope: AnyScope): Entry<AnyScope> => (isFull(scope) ? full : lite)

export const scopesInBoth = (registry: RegistryState): AnyScope[] => [
  ...liteScopes(),
  ...scopesOf(registry),
]

export const scopesLabelled = (registry: RegistryState, label: string): AnyScope[] =>
  scopesInBoth(registry).filter((it) =>
    entryOf(it).definitionOf(it).options.labels?.includes(label),
  )

export const consumersOf = (scope: AnyScope): [EffectScope, Holder | undefined][] =>
  entryOf(scope).consumersOf(scope)

/** Whether it lives on after a logout without a consumer. Apart, so that a reset does not pay for it. */
export function staysUnheld(scope: AnyScope, isKey?: boolean): boolean {
  if (!isFull(scope)) {
    // A logout drops a kept key only if it has ended the key's run.
    const family = !scope.run && scope.definition.family
    return !!outlivesLogout({ ...scope, definition: { ...scope.definition, family } })
  }
  const definition = { options: scope.blueprint.options, family: isKey }
  const { subtree, claimed, mayBeKept } = scope
  return !subtree && !!outlivesLogout({ definition, claimed, isLent: mayBeKept })
}

export const isSameHandle = (a: AnyScope, b: AnyScope | undefined): boolean =>
  !!b && isFull(a) && isFull(b) && a.blueprint === b.blueprint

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

/** Whether the run has held a lite scope. Nothing records what is behind such a one. */
export const hasUnknownSources = (run: Run): boolean => !!(run.standIn as LiteUser).hasUsedLite

/** The scopes whose runs hold this one. */
const dependentsOf = (scope: AnyScope): AnyScope[] =>
  consumersOf(scope).flatMap(([, holder]) => scopeBehind(holder) ?? [])

/** The given scopes and all that depend on them, each after its own dependents. */
export const withDependents = (scopes: Iterable<AnyScope>): AnyScope[] =>
  dependentsFirst([...scopes].reverse(), dependentsOf)

/** Whether code that outlives a reset of `members` has its view: a module, store, lease or scope. */
export const isPassedOn = (scope: AnyScope, members: { has(scope: AnyScope): boolean }): boolean =>
  !!(scope as Scope).mayBeKept ||
  consumersOf(scope).some(([, holder]) => {
    const dependent = scopeBehind(holder)
    return dependent ? !members.has(dependent) : !asComponent(holder)
  })
