import { effect, isProxy, stop, toRaw, type ReactiveEffectRunner } from 'vue'
import type { Source } from '../core/view/shapes'
import { detachedScope } from '../core/vue/effect-scope'
import { dataKeysOf, dataOf } from './data'
import { serialize } from './format'

/** Watches state at every depth. */
export interface Tracking {
  /** The state as it is now. Call it once to begin: what it has read is watched from then on. */
  serialize(): string
  stop(): void
}

/**
 * `onChange` is called at once for a change, and maybe many times before the next `serialize`.
 * One effect watches the refs and collections, and each reactive object has its own. So after a
 * change in one row of a long list, only that row is read through its proxy again.
 */
export function trackState(state: object, onChange: () => void): Tracking {
  const watchers = new Map<Source, ReactiveEffectRunner>()
  const changed = new Set<Source>()
  const objects = new Set<Source>()
  let isStopped = false
  const copy = (): unknown => dataOf(state, (object) => isProxy(object) && objects.add(object))
  // Detached, so that a paused scope is still stored.
  const copier = detachedScope().run(() => effect(copy, { scheduler: onChange }))!

  function watchObjects(): void {
    for (const [object, watcher] of watchers) {
      if (objects.has(object) && !changed.has(object)) continue
      stop(watcher)
      watchers.delete(object)
    }
    changed.clear()
    for (const object of objects) {
      if (!watchers.has(object)) watchers.set(object, watchObject(object))
    }
  }

  function watchObject(object: Source): ReactiveEffectRunner {
    function scheduler(): void {
      changed.add(object)
      onChange()
    }
    return effect(() => readMembers(object), { scheduler })
  }

  return {
    serialize() {
      if (isStopped) return serialize(dataOf(state))
      objects.clear()
      const data = copier()
      detachedScope().run(watchObjects)
      return serialize(data)
    },
    stop() {
      isStopped = true
      stop(copier)
      objects.clear()
      watchObjects()
    },
  }
}

function readMembers(object: Source): void {
  // Only to hear of new keys: `Object.keys` of a proxy is several times slower.
  Reflect.ownKeys(object)
  for (const key of dataKeysOf(toRaw(object), false)) void object[key]
}
