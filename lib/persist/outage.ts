// A browser may forbid web storage: naming it throws, or else its methods do. The app then works
// in memory. Nothing can be stored there, so nothing has to be erased.
import type { PersistStorage } from './types'

const outages = new WeakSet<object>()

/** Whether the error says that `localStorage` has been out of use since the page loaded. */
export const isOutage = (cause: unknown): boolean => outages.has(cause as object)

/** The storage, or else the error that it gives. */
function probe(find: () => Storage): { storage?: Storage; error?: unknown } {
  try {
    find().getItem('')
    return { storage: find() }
  } catch (error) {
    return { error }
  }
}

export const findWebStorages = (): Record<
  'localStorage' | 'sessionStorage',
  Storage | undefined
> => ({
  localStorage: probe(() => localStorage).storage,
  sessionStorage: probe(() => sessionStorage).storage,
})

/** Where `localStorage` is out of use, each call throws the browser's error. */
export function defaultStorage(): PersistStorage {
  const { storage, error } = probe(() => localStorage)
  if (storage) return storage
  outages.add(Object(error) as object)
  const refuse = (): never => {
    throw error
  }
  return { getItem: refuse, setItem: refuse, removeItem: refuse }
}
