import type { EffectScope } from 'vue'
import { defer } from './batch'
import { isRendering } from './context'
import { applyRulesAndNotify, applyUnusedRules } from './dispose'
import { failCycle, placeAbove } from './graph'
import { asLease, asRun } from './holders'
import { notifyChange } from './notify'
import { updatePause } from './pause'
import type { Holder, Scope } from './records'

/** Counts a new consumer. The caller must `unsubscribe` it later. */
export function subscribe(scope: Scope, consumer: EffectScope, holder: Holder | undefined): void {
  const dependent = asRun(holder)
  if (dependent && !placeAbove(dependent.scope, scope)) {
    // Two scopes that held each other would never end. A kept one needs no holding.
    if (scope.blueprint.options.destroy || scope.subtree) failCycle(scope, dependent.scope)
    return
  }
  scope.consumers.set(consumer, holder)
  scope.claimed = true
  if (scope.timer) {
    clearTimeout(scope.timer)
    scope.timer = undefined
  }
  scope.registry.observer?.emit(
    scope,
    'subscribe',
    process.env.NODE_ENV !== 'production' ? { holder, effects: consumer } : { holder },
  )
  notifyChange(scope)
  if (scope.blueprint.options.pauseWhenUnused) updatePause(scope)
}

export function unsubscribe(scope: Scope, consumer: EffectScope): void {
  const holder = scope.consumers.get(consumer)
  // Vue 3.6 stops a server's components when the render ends, and their state is read after that.
  if (isRendering(scope.host) && !asLease(holder) && !asRun(holder)) return
  if (!scope.consumers.delete(consumer)) return
  if (scope.listedAt)
    scope.registry.observer?.emit(
      scope,
      'unsubscribe',
      process.env.NODE_ENV !== 'production' ? { holder, effects: consumer } : { holder },
    )
  defer(applyRulesAndNotify, scope)
}

/**
 * A component that has already unmounted may still start a scope. Nobody would leave that scope, so
 * it is treated as left.
 */
export function passThrough(scope: Scope): void {
  if (scope.claimed) return
  scope.claimed = true
  queueMicrotask(() => applyUnusedRules(scope))
}
