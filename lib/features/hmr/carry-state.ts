import { isReadonly, isRef, toRaw } from 'vue'
import { hasProperties, isAccessor, isPlainObject, ownValue, tagOf } from '../../core/view/shapes'
import {
  isCollection,
  isGroup,
  isOtherStore,
  isStateObject,
  isStateRef,
  ownEntries,
} from '../../core/view/state'
import { storeStateTest, type Holding } from '../../core/view/stores'
import { refill } from '../../core/view/walk'

/** Copies writable state by member name. What only the new code has keeps its default. */
export function carryState(from: unknown, to: unknown, scope: Holding): void {
  const isStoreState = storeStateTest(scope)
  const seen = new Set<unknown>()

  function carry(from: unknown, to: unknown): void {
    if (!hasProperties(from) || !hasProperties(to) || toRaw(from) === toRaw(to)) return
    if (seen.has(to) || isStoreState(from) || isStoreState(to)) return
    seen.add(to)
    if (isRef(to)) {
      if (isStateRef(to) && isStateRef(from)) to.value = withNewDefaults(from.value, to.value)
    } else if (isStateObject(to) && isCollection(to)) {
      refill(to, from)
    } else if (!isReadonly(to)) {
      for (const [key, old] of ownEntries(from)) {
        const fresh = ownValue(toRaw(to), key)
        if (isRef(fresh) || isStateObject(fresh) || isGroup(fresh)) carry(old, fresh)
        else if (isStateObject(to) && isData(old) && isData(fresh) && !isAccessor(to, key)) {
          to[key] = withNewDefaults(old, fresh)
        }
      }
    }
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
