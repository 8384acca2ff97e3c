// A browser may forbid web storage: naming it throws, or else its methods do. The app then works
// in memory. Nothing can be stored there, so nothing has to be erased.
import type { PersistStorage } from './types'

const outages = new WeakSet<object>()

/** Whether the error says that a web storage is out of use. */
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

/** Where the storage is out of use, this stands in for it. Each call throws the browser's error. */
export function orStandIn(find: () => Storage): PersistStorage {
  const { storage, error } = probe(find)
  if (storage) return storage
  outages.add(Object(error) as object)
  const refuse = (): never => {
    throw error
  }
  return { getItem: refuse, setItem: refuse, removeItem: refuse }
}
