// Each library stores one ref in the same storage, which keeps text in memory.
import { useStorage } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import persistedState from 'pinia-plugin-persistedstate'
import { createRenderer, nextTick, ref, toRef } from 'vue'
import { createRegistry, defineKeyed, defineShared } from 'vue-lifetimes'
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

/** One load of a page that uses `size` keyed entries. */
function loadDrafts(storage, size) {
  const useDraft = defineKeyed(
    () => {
      const draft = ref('')
      return { draft, flush: persist('draft', draft).flush }
    },
    { labels: ['session'] },
  )
  let drafts
  const root = {
    setup: () => ((drafts = Array.from({ length: size }, (_, key) => useDraft(key))), () => null),
  }
  const app = createRenderer(nullNodes).createApp(root)
  app.use(createRegistry()).use(createPersistence({ storage })).mount({})
  return { drafts, close: () => app.unmount() }
}

/** A sample starts from an empty storage, so that each key is new to the index. */
const writeKeys = (storage) => (size) => async () => {
  texts.clear()
  const { drafts, close } = loadDrafts(storage, size)
  for (const { draft } of drafts) draft.value = 'text'
  await nextTick()
  await drafts[0].flush()
  if (texts.size < size) throw new Error('Some keys were not stored.')
  close()
}

const openKeys = (storage) => async (size) => {
  await writeKeys(storage)(size)()
  return async () => {
    const { drafts, close } = loadDrafts(storage, size)
    await nextTick()
    if (drafts.at(-1).draft.value !== 'text') throw new Error('A key was not opened.')
    close()
  }
}

const listing = { ...storage, keys: () => texts.keys() }

/** Ten times the keys should take about ten times as long. */
export const storingKeys = {
  'open keyed entries, with keys()': openKeys(listing),
  'open keyed entries, without keys()': openKeys(storage),
  'write keyed entries, with keys()': writeKeys(listing),
  'write keyed entries, without keys()': writeKeys(storage),
}
