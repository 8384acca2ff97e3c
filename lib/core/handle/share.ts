// One call of a handle: open the scope, join it, and take a view.
import { hasInjectionContext, type EffectScope } from 'vue'
import { resolveSlot, type Caller } from '../caller/caller'
import { defer } from '../lifetime/batch'
import { passThrough, subscribe, unsubscribe } from '../lifetime/consumers'
import { isOnServer } from '../lifetime/context'
import { applyUnusedRules } from '../lifetime/dispose'
import { failCycle } from '../lifetime/graph'
import { asRun } from '../lifetime/holders'
import { followHooks } from '../lifetime/hooks'
import { notifyChange, tell } from '../lifetime/notify'
import type { Scope, Slot, View } from '../lifetime/records'
import { restart } from '../lifetime/reset'
import { adoptCallingComputed } from '../lifetime/run-code'
import { createScope, retry, start } from '../lifetime/start'
import { isLive } from '../lifetime/state'
import { borrow } from '../lifetime/views'
import { onStop } from '../vue/effect-scope'
import {
  noteOutsider,
  warnOfMissedSubtree,
  warnOfOtherArguments,
  watchLateCall,
  watchUnfiredHooks,
} from '../warnings/index'
import { kindOf, type Definition } from './extension'

/** A call of a handle that has one scope. */
export function share(caller: Caller, definition: Definition, args: unknown[]): View {
  const scope = open(caller, definition, args, definition.slot)
  // The drop-ins give each call's arguments a meaning of their own.
  if (process.env.NODE_ENV !== 'production' && !kindOf(definition)) {
    warnOfOtherArguments(definition, scope.args, args)
  }
  if (process.env.NODE_ENV !== 'production' && !caller.consumer && !isOnServer(scope)) {
    watchLateCall(definition, scope, () => isLive(scope))
  }
  if (join(scope, caller)) releaseOnStop(scope, caller.consumer!)
  return viewFor(caller, scope)
}

// Apart from `share`, so that the closure does not pin the caller.
const releaseOnStop = (scope: Scope, consumer: EffectScope): void =>
  onStop(consumer, () => unsubscribe(scope, consumer))

/** The scope that a call addresses, started if it is not under way. */
export function open(caller: Caller, definition: Definition, args: unknown[], home: Slot): Scope {
  if (caller.run?.scope.subtree) adoptCallingComputed(caller.run)
  const slot = resolveSlot(caller, home)
  const { registry } = caller
  const known = registry.scopes[slot]
  if (known) return reopen(known, caller, args)

  const scope = createScope(
    definition,
    registry,
    slot,
    caller.subtrees?.get(home),
    caller.host,
    args,
  )
  tell(scope, 'onCreate', scope, caller)
  registry.scopes[slot] = scope
  scope.starter = caller.holder
  start(scope)
  scope.starter = undefined
  if (isLive(scope)) notifyChange(scope)
  return scope
}

function reopen(scope: Scope, caller: Caller, args: unknown[]): Scope {
  if (!scope.host.app) scope.host = caller.host
  if (scope.state === 'starting') failCycle(scope)
  if (scope.state === 'failed') retry(scope, scope.subtree?.args ?? args)
  if (!scope.reset?.resume) restart(scope)
  // A page that a logout is unmounting gets the old run, which `meanwhile` may need too.
  else if (!caller.borrower?.ended) scope.reset.resume(scope, args)
  return scope
}

/**
 * Counts the caller, once, and lets the scope's hooks follow it.
 * Returns whether it is newly counted, and so has to be unsubscribed.
 */
export function join(scope: Scope, caller: Caller): boolean {
  const { consumer, holder, instance } = caller
  if (process.env.NODE_ENV !== 'production') noteOutsider(scope, caller)
  if (scope.state === 'disposed' || asRun(holder)?.scope === scope) return false
  if (consumer && !consumer.active) {
    passThrough(scope)
    return false
  }
  const isNew = !!consumer && !scope.consumers.has(consumer)
  if (isNew) subscribe(scope, consumer, holder)
  if (process.env.NODE_ENV !== 'production' && isNew) {
    watchUnfiredHooks(scope, holder)
    warnOfMissedSubtree(scope, caller)
  }
  followHooks(scope, instance, !!consumer)
  if (!consumer) {
    scope.isLent = true
    scope.mayBeKept ||= !hasInjectionContext()
    defer(applyUnusedRules, scope)
  }
  return isNew
}

export const viewFor = ({ borrower }: Caller, scope: Scope): View =>
  borrower ? borrow(borrower, scope) : scope.view

/** The scope that a call from here would join, failed or live. */
export function findScope(caller: Caller | undefined, slot: Slot): Scope | undefined {
  const scope = caller?.registry.scopes[resolveSlot(caller, slot)]
  if (scope && !scope.reset?.resume) restart(scope)
  return scope
}

export function findLiveScope(caller: Caller | undefined, slot: Slot): Scope | undefined {
  const scope = findScope(caller, slot)
  return scope && isLive(scope) ? scope : undefined
}

/** The caller's view of a live scope. Starts and counts nothing. */
export function peek(caller: Caller, slot: Slot): View | undefined {
  const scope = findLiveScope(caller, slot)
  return scope && viewFor(caller, scope)
}
