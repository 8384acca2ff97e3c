// A computed, a watcher or a render function holds a key for as long as it reads it. Each key leaves
// a probe among the reader's dependencies, and Vue drops the probes that are read no more.
import {
  effectScope,
  getCurrentWatcher,
  onScopeDispose,
  shallowRef,
  triggerRef,
  type EffectScope,
  type ReactiveEffect,
  type Ref,
} from 'vue'
import type { Instance } from '../core/vue/instance'
import {
  currentReader,
  isWatched,
  isWatcherOf,
  onReadersChange,
  readBy,
  type Reader,
} from '../core/vue/readers'
import { afterCallback } from '../core/vue/watchers'
import type { Scope } from './scope'

/** Gives the consumer that holds a scope for as long as the reader needs it. */
type Hold = (scope: Scope) => EffectScope

const holds = /* @__PURE__ */ new WeakMap<Reader, Hold>()

/** If a reader or a watcher's callback is calling for itself: how it holds a key. */
export function readerHolding(
  instance: Instance | null,
  owner: EffectScope | undefined,
): Hold | undefined {
  const reader = currentReader()
  const effect = reader ?? getCurrentWatcher()
  // Any other effect scope is one that the reader has entered, such as a store's.
  const isOwnCall =
    effect && (!owner || (reader && owner === instance?.scope) || isWatcherOf(owner, effect))
  if (!isOwnCall) return
  if (!reader) return () => consumerOfCallback(effect as ReactiveEffect)
  if (!holds.has(reader)) holds.set(reader, startReading(reader, owner))
  return holds.get(reader)
}

/** For each watcher: the consumer of the callback that ran last. */
const callbackConsumers = /* @__PURE__ */ new WeakMap<ReactiveEffect, EffectScope>()

function consumerOfCallback(watcher: ReactiveEffect): EffectScope {
  const known = callbackConsumers.get(watcher)
  if (known) return known
  const consumer = effectScope(true)
  callbackConsumers.set(watcher, consumer)
  afterCallback(watcher, () => {
    callbackConsumers.delete(watcher)
    // After the next callback, which may want the same key.
    queueMicrotask(() => consumer.stop())
  })
  return consumer
}

/** `owner` is the effect scope that the reader was first evaluated in. A computed may outlive it. */
function startReading(reader: Reader, owner: EffectScope | undefined): Hold {
  const held = new Map<Scope, [probe: Ref, consumer: EffectScope]>()
  let isDue = false

  function releaseUnread(): void {
    const isRead = readBy(reader)
    // A computed that only event handlers read lasts as long as the setup that first read it.
    if (isWatched(reader)) owner = undefined
    isDue = false
    for (const [scope, [probe, consumer]] of held) {
      if (isRead(probe) && (isWatched(reader) || owner?.active)) continue
      held.delete(scope)
      consumer.stop()
      // A computed that nothing watches must not answer from the scope that it has let go.
      triggerRef(probe)
    }
  }
  // Not at once: Vue is in the middle of changing its links, and the reader may be about to return.
  function releaseSoon(): void {
    if (!isDue) queueMicrotask(releaseUnread)
    isDue = true
  }

  function leaveOwner(): void {
    // In Vue 3.5.0 an effect scope is still active during its cleanups.
    owner = undefined
    releaseUnread()
  }

  if (owner?.active) owner.run(() => onScopeDispose(leaveOwner))
  return (scope) => {
    if (!held.has(scope)) {
      const probe = shallowRef()
      held.set(scope, [probe, effectScope(true)])
      onReadersChange(probe, releaseSoon)
    }
    const [probe, consumer] = held.get(scope)!
    void probe.value
    releaseSoon()
    return consumer
  }
}
