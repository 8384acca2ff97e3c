import { isRef, toRaw, unref } from 'vue'
import { hasProperties, isPlainObject, ownValue, tagOf } from '../../core/view/shapes'
import {
  isCollection,
  isGroup,
  isOtherStore,
  isStateObject,
  isStateRef,
} from '../../core/view/state'
import { storeStateTest, type Holding } from '../../core/view/stores'
import { writeState } from '../../core/view/write'

/** Copies writable state by member name. What only the new code has keeps its default. */
export function carryState(from: unknown, to: unknown, scope: Holding): void {
  const isStoreState = storeStateTest(scope)

  /** Whether the two are state of one kind, and not the very same. */
  function isCarried(old: unknown, fresh: unknown): boolean {
    if (toRaw(old) === toRaw(fresh)) return false
    if (isRef(fresh)) return isStateRef(old) && !isStoreState(old)
    if (!isStateObject(fresh) && !isGroup(fresh)) return isData(old) && isData(fresh)
    return isData(old) && tagOf(old) === tagOf(fresh) && !isStoreState(old)
  }

  function carry(old: unknown, fresh: unknown): void {
    if (!isCarried(old, fresh)) return
    writeState(fresh, old, {
      take: (data, current, ref) => withNewDefaults(ref ? unref(data) : data, current),
      stays: (_, holder) => !isCollection(holder),
      skips: (holder, key, data) => !isCarried(data, ownValue(toRaw(holder), key)),
      isOffLimits: isStoreState,
    })
  }

  /** The old value, with whatever the new code's default has that it lacks, at any depth. */
  function withNewDefaults(old: unknown, fresh: unknown, merged = new Set<unknown>()): unknown {
    if (isOtherStore(fresh)) return fresh
    if (isStoreState(old)) return old
    // The new code would trip over a string where it now has a list.
    if (old != null && hasProperties(fresh) && tagOf(old) !== tagOf(fresh)) return fresh
    const [target, defaults] = [toRaw(old), toRaw(fresh)]
    if (!isPlainObject(target) || !isPlainObject(defaults) || merged.has(target)) return old
    merged.add(target)
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(defaults))) {
      const [before, after]: unknown[] = [ownValue(target, key), descriptor.value]
      // Getters, functions and refs are code, and come from the new version.
      if (isRef(after)) carry(before, after)
      else if (Object.hasOwn(target, key) && 'value' in descriptor && isData(after)) {
        descriptor.value = withNewDefaults(before, after, merged)
      }
      Reflect.defineProperty(target, key, descriptor)
    }
    return old
  }

  carry(from, to)
}

const isData = (value: unknown): boolean => typeof value !== 'function' && !isRef(value)
