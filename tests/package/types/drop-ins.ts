// Compiled twice: as it is, on the originals, and with the two imports changed to the drop-ins.
import { useMouse } from '@vueuse/core'
import { computed, ref, type Ref } from 'vue'
import {
  createSharedStoreMutationObserver,
  defineSharedStore,
  defineStore,
  isStoreActive,
  type StoreOptions,
} from 'vue-shared-store'
import { useStateEffect, type UseStateEffectConfig } from 'vue-use-state-effect'

const counter = () => ({ count: ref(0) })
const config: UseStateEffectConfig = { name: 'shared', destroy: 'custom' }

export const numbers: number[] = [
  useStateEffect((start = 0) => ({ count: ref(start + 1) }))().state.count.value,
  useStateEffect((start: string = '') => ({ size: start.length }))().state.size,
  useStateEffect(useMouse, { name: 'mouse' })().mouse.x.value,
  useStateEffect(useMouse)().state.x.value,
  useStateEffect(counter, config)().shared.count.value,
  useStateEffect(() => counter(), config)().shared.count.value,
  useStateEffect<typeof counter>(counter)().state.count.value,
  useStateEffect<typeof counter>(counter, { name: 'it' })().it.count.value,
  useStateEffect(counter, { destroy: true, debug: true })({ destroyLabels: ['a'], props: {} }).state
    .count.value,
]

const observer = createSharedStoreMutationObserver({
  onChange: ({ time, name }) => void [time, name],
})
const options: StoreOptions<{ a: number }> = { name: 'store', plugins: [observer] }
const setup = (state: Ref<string | null>) => ({ size: computed(() => state.value?.length) })

defineStore<string | null>(null, setup)()
defineStore<string | null>(null, (state) => state.value?.length)()
defineStore({ a: 1 }, undefined, options)()
defineStore({ a: 1 }, (state) => state.value.a, {
  plugins: [observer, (state, { name }) => void [state.value.a, name]],
})()
export const count: number = defineStore<number, Ref<number>>(0)().value
export const scaled: number = defineSharedStore<number, number, [number]>(
  1,
  (state, by) => state.value * by,
)(2)
export const active: boolean = isStoreActive()
