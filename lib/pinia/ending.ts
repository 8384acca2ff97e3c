// Pinia finds a store and its state by id, so an old store must be cut off from the next of its id.
import type { PiniaPluginContext } from 'pinia'
import { computed, isRef, toRaw } from 'vue'
import type { Callable, Source } from '../core/view/shapes'
import { heldBy } from '../core/vue/refs'
import { warnOfKeptStore } from './warnings'

const doNothing = (): void => {}

/** The store keeps its values, because `meanwhile` may need the token. */
export function endStore({ pinia, store, options }: PiniaPluginContext): void {
  const { $id } = store
  const raw = toRaw(store) as unknown as Source
  const state = pinia.state.value
  try {
    store.$dispose()
  } catch (error) {
    // A cleanup of the store has thrown, and Pinia has not come to unlist it.
    console.error(error)
    pinia._s.delete($id)
  }
  // pinia-plugin-persistedstate cannot remove its entry, but it can store an empty state.
  state[$id] = {}
  ;(raw.$persist as Callable | undefined)?.()
  delete state[$id]
  raw.$patch = raw.$reset = raw.$dispose = raw.$hydrate = doNothing
  for (const [name, getter] of Object.entries(options.getters ?? {})) {
    raw[name] = computed(() => (getter as Callable).call(store, store))
  }
}

/** For whoever has kept the store. A list stays a list, so that late code can add to it. */
export function blankStore(context: PiniaPluginContext): void {
  const store = context.store as unknown as Source
  for (const [name, member] of Object.entries(toRaw(store))) {
    if (/^[$_]/.test(name) && !isRef(member)) continue
    const isList = Array.isArray(isRef(member) ? heldBy(member) : member)
    const action = typeof member === 'function' ? doNothing : undefined
    // This wakes its readers. The member itself stays as it is: other code may share that ref.
    delete store[name]
    Object.defineProperty(store, name, {
      get() {
        if (process.env.NODE_ENV !== 'production') warnOfKeptStore(context)
        return isList ? [] : action
      },
      set: doNothing,
    })
  }
}
