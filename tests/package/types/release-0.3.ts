import { computed, reactive, ref } from 'vue'
import { clearLabel, defineKeyed, defineShared, useStateEffect } from 'vue-lifetimes'
import { defineShared as defineLite } from 'vue-lifetimes/lite'
import { persist } from 'vue-lifetimes/persist'
import { createTestRegistry } from 'vue-lifetimes/testing'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- programs for 0.1 say this
type Unchecked = any
interface Addons {
  start: number
}
const useUnchecked = useStateEffect<Unchecked>((options) => ({ count: ref(options.addons.start) }))
useUnchecked({ addons: { start: 1 } as Addons })
useStateEffect<Unchecked>(({ addons }) => ({ addons }), { name: 'other', destroy: 'custom' })
useStateEffect<Unchecked>((start: number) => ({ start }))

export const logOut = (): Promise<void> => clearLabel('session', async () => 'any result')
// @ts-expect-error The request has to wait for the runs to end.
void clearLabel('session', Promise.resolve())

defineShared(() => {
  const [items, form] = [ref<string[]>([]), reactive({ name: '', age: 0 })]
  const ready: boolean = persist('items', items, { migrate: (old) => [String(old)] }).ready.value
  persist('both', { items, form }, { storage: sessionStorage, migrate: () => ({ items: [] }) })
  // @ts-expect-error A migration gives today's shape.
  persist('form', form, { version: 1, migrate: () => ({ age: 'old' }) })
  // @ts-expect-error It is read-only.
  persist('form', form).ready.value = ready
})

const useLite = defineLite((start: number) => ({ count: ref(start) }), { labels: ['session'] })
export const liteCount: number = useLite(1).count.value + useLite.acquire(1).value.count.value
// @ts-expect-error Only the full entry has it.
defineLite(() => 0, { pauseWhenUnused: true })
// @ts-expect-error Only the full entry has it.
useLite.provide(1)

const useCart = defineShared(() => ({ total: computed(() => 0), form: reactive({ a: 1, b: '' }) }))
const useRow = defineKeyed(async (id: number) => ({ name: ref(`${id}`) }))
createTestRegistry({
  initialState: [
    [useCart, { total: 3, form: { a: 2 } }],
    [useRow, (id) => ({ name: id.toFixed() })],
    [useLite, { count: 2 }],
  ],
  createSpy: (action) => action,
  stubActions: (name) => name.startsWith('load'),
})
// @ts-expect-error It has no such member.
createTestRegistry({ initialState: [[useCart, { totl: 3 }]] })
// @ts-expect-error A name is a string.
createTestRegistry({ initialState: [[useRow, { name: 3 }]] })
