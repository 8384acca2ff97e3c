import { reactive, ref } from 'vue'
import { clearLabel, defineShared, useStateEffect } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'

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
