// A computed, a watcher or a render function holds a key for as long as it reads it. Each key leaves
// a probe among the reader's dependencies, and Vue drops the probes that are read no more.
import {
  effectScope,
  getCurrentWatcher,
  onWatcherCleanup,
  shallowRef,
  toValue,
  triggerRef,
  type EffectScope,
  type Ref,
} from 'vue'
import { onStop } from '../core/vue/effect-scope'
import type { Instance } from '../core/vue/instance'
import {
  currentReader,
  isWatched,
  isWatcherOf,
  onReadersChange,
  readBy,
  type Reader,
} from '../core/vue/readers'
import type { Family, KeyScope } from './key-scope'

type Hold = (scope: KeyScope) => void

const holdsByReader = /* @__PURE__ */ new WeakMap<Reader, Hold>()

/** Holds the key for the reader or the watcher's callback that is calling, if one is. */
export function holdForReader(
  family: Family,
  source: unknown,
  instance: Instance | null,
  owner: EffectScope | undefined,
): KeyScope | undefined {
  const reader = currentReader()
  const effect = reader ?? getCurrentWatcher()
  // Any other effect scope is one that the reader has entered, such as a store's.
  const isOwnCall =
    effect && (!owner || (reader && owner === instance?.scope) || isWatcherOf(owner, effect))
  if (!isOwnCall) return
  const scope = family.scopeFor(toValue(source))
  if (reader) {
    if (!holdsByReader.has(reader)) holdsByReader.set(reader, startReading(reader, instance, owner))
    holdsByReader.get(reader)!(scope)
  } else {
    const consumer = effectScope(true)
    // After the next callback, which may want the same key.
    if (scope.hold(instance, consumer))
      onWatcherCleanup(() => queueMicrotask(() => scope.leave(consumer)))
  }
  return scope
}

/** `owner` is the effect scope that the reader was first evaluated in. A computed may outlive it. */
function startReading(reader: Reader, instance: Instance | null, owner?: EffectScope): Hold {
  const consumer = effectScope(true)
  const probes = new Map<KeyScope, Ref>()
  let isDue = false

  function releaseUnread(): void {
    const isRead = readBy(reader)
    // A computed that only event handlers read lasts as long as the setup that first read it.
    if (isWatched(reader)) owner = undefined
    const isInUse = isWatched(reader) || owner?.active
    isDue = false
    for (const [scope, probe] of probes) {
      if (isInUse && isRead(probe)) continue
      probes.delete(scope)
      scope.leave(consumer)
      // A computed that nothing watches must not answer from the scope that it has let go.
      triggerRef(probe)
    }
  }
  // Not at once: Vue is in the middle of changing its links, and the reader may be about to return.
  function releaseSoon(): void {
    if (!isDue) queueMicrotask(releaseUnread)
    isDue = true
  }

  if (owner?.active) onStop(owner, releaseUnread)
  return (scope) => {
    releaseSoon()
    if (!probes.has(scope)) {
      scope.hold(instance, consumer)
      probes.set(scope, shallowRef())
      onReadersChange(probes.get(scope)!, releaseSoon)
    }
    void probes.get(scope)!.value
  }
}
