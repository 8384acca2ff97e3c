import { beforeEach } from 'vitest'
import { nextTick, ref } from 'vue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { sleep } from './env'
import { mountApp } from './mount'

// Whatever the storage, a page keeps its generations here.
beforeEach(() => localStorage.clear())

/** A storage over a map. `around` may delay a call, or make it fail. */
export function memory(around = (_name: string, _key: string, work: () => unknown) => work()) {
  const texts = new Map<string, string>()
  const writes: string[] = []
  return {
    texts,
    writes,
    getItem: (key) => around('get', key, () => texts.get(key)),
    setItem: (key, text) => around('set', key, () => void (texts.set(key, text), writes.push(key))),
    removeItem: (key) => around('remove', key, () => void texts.delete(key)),
  }
}

export const slowMemory = (ms = () => 1) => memory((_, __, work) => sleep(ms()).then(work))

/** One load of a page. Its calls go to its own registry. */
export function page(options = {}) {
  const registry = createRegistry()
  const app = mountApp({ render: () => null }, createPersistence(options), registry)
  const run = registry.run
  return { ...app, registry, run, hold: (use, ...args) => run(() => use.acquire(...args)) }
}

/** A handle that stores one ref. */
export const storing = (key: string, initial: () => unknown, options = {}, persistOptions = {}) =>
  defineShared(
    () => {
      const state = ref(initial())
      return { state, ...persist(key, state, persistOptions) }
    },
    { name: key, ...options },
  )

/** Writes a value in a page of its own. */
export async function store(storage, use, value, ...args) {
  const { hold, unmount } = page({ storage })
  const view = hold(use, ...args).value
  view.state.value = value
  await view.flush()
  await nextTick(unmount)
}
