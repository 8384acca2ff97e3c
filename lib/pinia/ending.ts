// Pinia finds a store and its state by id, so an old store must be cut off from the next of its id.
import type { PiniaPluginContext } from 'pinia'
import { computed, isRef, toRaw, toRef, triggerRef } from 'vue'
import type { Logout } from '../core/lifetime/logouts'
import { ownValue, type Callable, type Source } from '../core/view/shapes'
import { emptyLike } from '../core/view/walk'
import { hasDep, heldBy, propertyBehind } from '../core/vue/refs'
import { warnOfKeptStore } from './warnings'

const doNothing = (): void => {}

/** The store keeps its values, because `meanwhile` may need the token. */
export function endStore({ pinia, store, options }: PiniaPluginContext, logout: Logout): void {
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
  if (raw.$persist && mayErase(logout, $id, options)) (raw.$persist as Callable)()
  delete state[$id]
  raw.$dispose = doNothing
  raw.$persist &&= doNothing
  for (const [name, getter] of Object.entries(options.getters ?? {})) {
    raw[name] = computed(() => (getter as Callable).call(store, store))
  }
  // A getter of another store may have cached the old user. It now asks for this store again.
  for (const name in raw) {
    const member = toRef(store, name as never)
    if (hasDep(member)) triggerRef(member)
  }
}

/** A tab that follows another's logout erases only its own storage: the next user may have the rest. */
function mayErase({ isFollowed }: Logout, id: string, options: object): boolean {
  const { key } = Object((options as { persist?: unknown }).persist) as { key?: unknown }
  const name = typeof key === 'string' ? key : id
  return !isFollowed || Object.keys(sessionStorage).some((it) => it.includes(name))
}

/** Runs no computed. An option store's member is a ref to a property, which nothing may have read. */
function contentOf(member: unknown): unknown {
  if (!isRef(member)) return member
  const [object, key] = propertyBehind(member) ?? []
  return object ? contentOf(toRaw(ownValue(toRaw(object), key!))) : heldBy(member)
}

/** For whoever has kept the store. A list or an object is empty, so late code can add to it. */
export function blankStore(context: PiniaPluginContext): void {
  const store = context.store as unknown as Source
  for (const [name, member] of Object.entries(toRaw(store))) {
    if (/^[$_]/.test(name) && !isRef(member)) continue
    const empty = emptyLike(contentOf(member))
    const action = typeof member === 'function' ? doNothing : undefined
    // This wakes its readers. The member itself stays as it is: other code may share that ref.
    delete store[name]
    Object.defineProperty(store, name, {
      get() {
        if (process.env.NODE_ENV !== 'production') warnOfKeptStore(context)
        return emptyLike(empty) ?? action
      },
      set: doNothing,
    })
  }
}
