import type { EffectScope } from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Definition } from '../../core/handle/extension'
import { join, open, viewFor } from '../../core/handle/share'
import { unsubscribe } from '../../core/lifetime/consumers'
import type { Scope, View } from '../../core/lifetime/records'
import { onStop } from '../../core/vue/effect-scope'
import { isPaused } from '../../core/vue/watchers'
import type { KeyHold } from '../clear/integration'
import type { ParsedKey } from './key'

/** A call that may move on to another key. */
export interface Mover extends KeyHold {
  moveEarly?(): void
}

/** A consumer counts once, but may reach one key by several calls that move on one by one. */
type Calls = Map<Scope, (Mover | undefined)[]>

const callsByConsumer = new WeakMap<EffectScope, Calls>()

export const slotOf = (definition: Definition, key: ParsedKey): string =>
  `${definition.id}:${key.hash}`

/** Joins the key's scope until `letGo`, or until the consumer stops. */
export function hold(caller: Caller, definition: Definition, key: ParsedKey, mover?: Mover): View {
  return holdScope(caller, open(caller, definition, [key.value], slotOf(definition, key)), mover)
}

export function holdScope(caller: Caller, scope: Scope, mover?: Mover): View {
  if (caller.consumer?.active) {
    const calls = callsOf(caller.consumer)
    const known = calls.get(scope)
    if (known) known.push(mover)
    else calls.set(scope, [mover])
  }
  join(scope, caller)
  return viewFor(caller, scope)
}

export function letGo(consumer: EffectScope | undefined, scope: Scope, mover?: Mover): void {
  const calls = consumer && callsByConsumer.get(consumer)
  const movers = calls?.get(scope)
  if (!movers) return
  movers.splice(movers.lastIndexOf(mover), 1)
  if (movers.length) return
  calls!.delete(scope)
  unsubscribe(scope, consumer!)
}

/**
 * A scope's watchers share their place in Vue's queue with its first consumer's followers. Those go
 * first, so that a key which is being left fetches nothing for the new route.
 */
export function moveFirstFollowers(scope: Scope): void {
  const [consumer] = scope.consumers.keys()
  if (!consumer || isPaused(consumer)) return
  for (const mover of [...(callsByConsumer.get(consumer)?.get(scope) ?? [])]) mover?.moveEarly?.()
}

/** For the consumer of a watcher's callback: whether the watcher has gone on to a later one. */
export const callbackConsumers = new WeakMap<EffectScope, () => boolean>()

export function holdsOn(scope: Scope): KeyHold[] {
  return [...scope.consumers.keys()].flatMap((consumer) => {
    const plain = (): KeyHold => ({
      scope,
      isFixed: !callbackConsumers.has(consumer),
      isWatcher: callbackConsumers.has(consumer),
      hasMovedOn: () => !!callbackConsumers.get(consumer)?.(),
      drop: () => letGo(consumer, scope),
    })
    const movers = callsByConsumer.get(consumer)?.get(scope) ?? [undefined]
    return movers.map((mover) => mover ?? plain())
  })
}

function callsOf(consumer: EffectScope): Calls {
  const known = callsByConsumer.get(consumer)
  if (known) return known
  const calls: Calls = new Map()
  callsByConsumer.set(consumer, calls)
  onStop(consumer, () => {
    callsByConsumer.delete(consumer)
    for (const scope of calls.keys()) unsubscribe(scope, consumer)
  })
  return calls
}
