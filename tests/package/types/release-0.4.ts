import { createApp, ref } from 'vue'
import { defineShared, type Handle, type SharedHandle } from 'vue-lifetimes'
import { devtools, type DevtoolsOptions } from 'vue-lifetimes/devtools'
import { createPersistence, persist, type PersistStorage } from 'vue-lifetimes/persist'
import lifetimes from 'vue-lifetimes/vite'

const options: DevtoolsOptions = { panel: true }
createApp({}).use(devtools).use(devtools, options)
// @ts-expect-error It is on or off.
createApp({}).use(devtools, { panel: 'open' })
export const plugin = lifetimes({ devtools: true, hotReload: false })

const texts = new Map<string, string>()
const storage: PersistStorage = {
  getItem: (key) => texts.get(key),
  setItem: (key, text) => texts.set(key, text),
  removeItem: (key) => texts.delete(key),
  keys: () => texts.keys(),
}
createPersistence({ storage: { ...storage, keys: async () => ['cart'] } })
createPersistence({ storage, onRemoteClear: async (label) => label.toUpperCase() })

const useDraft = defineShared(() => {
  const text = ref('')
  // @ts-expect-error A delay is in milliseconds.
  persist('draft', text, { delay: '1s' })
  return persist('draft', text, { delay: 500, followTabs: false })
})
export const loaded: Promise<void> = useDraft().loaded

const useCount: SharedHandle<number, [start: number]> = defineShared((start: number) => start)
export const sameHandle: Handle<number, [number]> = useCount
