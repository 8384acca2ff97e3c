// Each library stores one ref in the same storage, which keeps text in memory.
import { useStorage } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import persistedState from 'pinia-plugin-persistedstate'
import { createRenderer, nextTick, ref, toRef } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { nullNodes } from '../support/null-nodes.mjs'

const texts = new Map()
const storage = {
  getItem: (key) => texts.get(key) ?? null,
  setItem: (key, text) => texts.set(key, text),
  removeItem: (key) => texts.delete(key),
}

const libraries = {
  lifetimes: (initial) => [
    createPersistence({ storage }),
    defineShared(() => {
      const state = ref(initial)
      persist('state', state)
      return state
    }),
  ],
  // What `useLocalStorage` calls, with the page's storage.
  vueuse: (initial) => [() => {}, () => useStorage('state', initial, storage, { window: null })],
  pinia(initial) {
    const use = defineStore('state', () => ({ state: ref(initial) }), { persist: { storage } })
    return [createPinia().use(persistedState), () => toRef(use(), 'state')]
  },
}

/** A sample makes the change and waits for its write. */
const work = (initial, change) => (name) => {
  const [plugin, use] = libraries[name](initial())
  let state
  const root = { setup: () => ((state = use()), () => null) }
  createRenderer(nullNodes).createApp(root).use(plugin).mount({})
  return async () => {
    texts.delete('state')
    change(state)
    await nextTick()
    if (!texts.has('state')) throw new Error(`${name} has stored nothing.`)
  }
}

const inList = (length) =>
  work(
    () => Array.from({ length }, (_, id) => ({ id, name: `Row ${id}`, count: 0, done: false })),
    (state) => state.value[length >> 1].count++,
  )

export const storing = {
  'store 1,000 writes in a tick': work(
    () => ({ count: 0 }),
    (state) => {
      for (let count = 0; count < 1000; count++) state.value.count++
    },
  ),
  'store one change in 1,000 rows': inList(1000),
  'store one change in 10,000 rows': inList(10_000),
}
