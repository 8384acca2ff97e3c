import type { EffectScope } from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Definition } from '../../core/handle/extension'
import { join, open, viewFor } from '../../core/handle/share'
import { unsubscribe } from '../../core/lifetime/consumers'
import type { Scope, View } from '../../core/lifetime/records'
import { onStop } from '../../core/vue/effect-scope'
import type { ParsedKey } from './key'

// A consumer counts once, but may reach one key by several calls that move on one by one.
const callsByConsumer = new WeakMap<EffectScope, Map<Scope, number>>()

export const slotOf = (definition: Definition, key: ParsedKey): string =>
  `${definition.id}:${key.hash}`

/** Joins the key's scope until `letGo`, or until the consumer stops. */
export function hold(caller: Caller, definition: Definition, key: ParsedKey): View {
  const scope = open(caller, definition, [key.value], slotOf(definition, key))
  if (caller.consumer?.active) {
    const calls = callsOf(caller.consumer)
    calls.set(scope, (calls.get(scope) ?? 0) + 1)
  }
  join(scope, caller)
  return viewFor(caller, scope)
}

export function letGo(consumer: EffectScope | undefined, scope: Scope): void {
  const calls = consumer && callsByConsumer.get(consumer)
  if (!calls) return
  const left = (calls.get(scope) ?? 0) - 1
  if (left > 0) {
    calls.set(scope, left)
  } else {
    calls.delete(scope)
    unsubscribe(scope, consumer)
  }
}

function callsOf(consumer: EffectScope): Map<Scope, number> {
  const known = callsByConsumer.get(consumer)
  if (known) return known
  const calls = new Map<Scope, number>()
  callsByConsumer.set(consumer, calls)
  onStop(consumer, () => {
    callsByConsumer.delete(consumer)
    for (const scope of calls.keys()) unsubscribe(scope, consumer)
  })
  return calls
}
