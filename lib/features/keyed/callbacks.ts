// A watcher's callback holds its keys until the next callback, or until the watcher stops.
import {
  effectScope,
  getCurrentScope,
  getCurrentWatcher,
  type EffectScope,
  type ReactiveEffect,
} from 'vue'
import type { Caller } from '../../core/caller/caller'
import { context } from '../../core/lifetime/context'
import type { Holder } from '../../core/lifetime/records'
import { isHidden, whenShown } from '../../core/lifetime/visibility'
import { untracked } from '../../core/vue/batch'
import { detachedScope, onStop } from '../../core/vue/effect-scope'
import { isWatcherOf } from '../../core/vue/readers'
import { afterCallback } from '../../core/vue/watchers'
import { callbackConsumers } from './holds'

interface Callbacks {
  /** The effect scope that the watcher stops with, if its first call shows one. */
  owner: EffectScope | undefined
  holder: Holder | undefined
  /** The consumer of the callback that ran last. */
  consumer?: EffectScope
}

const callbacksByWatcher = new WeakMap<object, Callbacks>()

/** If a watcher's callback is calling: the caller, with that callback as the consumer. */
export function callerInCallback(caller: Caller): Caller | undefined {
  const watcher = getCurrentWatcher()
  const owner = getCurrentScope()
  // Any other effect scope is one that the callback has entered.
  if (!watcher || (owner && !isWatcherOf(owner, watcher))) return
  const callbacks = callbacksByWatcher.get(watcher) ?? {
    owner,
    holder: owner ? caller.holder : context.watcherFrames.get(watcher)?.run,
  }
  callbacksByWatcher.set(watcher, callbacks)
  const consumer = callbacks.consumer ?? begin(watcher, callbacks)
  return { ...caller, consumer, holder: callbacks.holder }
}

function begin(watcher: ReactiveEffect, callbacks: Callbacks): EffectScope {
  const { owner, holder } = callbacks
  const wasShown = !untracked(() => isHidden(holder))
  const consumer = owner?.active ? owner.run(() => effectScope())! : detachedScope()
  callbacks.consumer = consumer
  callbackConsumers.set(consumer, () => callbacks.consumer !== consumer && owner?.active !== false)
  afterCallback(watcher, () => {
    callbacks.consumer = undefined
    // After the next callback, which may want the same key.
    queueMicrotask(() => {
      // A cached component keeps the keys that it was last shown with.
      if (wasShown && consumer.active && owner && isHidden(holder)) {
        onStop(
          consumer,
          whenShown(holder, () => consumer.stop()),
        )
      } else consumer.stop()
    })
  })
  return consumer
}
