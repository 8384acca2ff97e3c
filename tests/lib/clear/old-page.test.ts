// What a logout does to a page that is still on screen.
import { expect, it, vi } from 'vitest'
import { h, ref, watch } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { mountApp } from '../../support/mount'

const labels = ['session']

it.each([
  ['a component', (setup) => setup],
  ['a store', (setup) => defineStore('auth', setup)],
])('a page that the watcher of %s removes fetches nothing', async (_, wrap) => {
  let name = 'Ada'
  const useUser = defineShared(() => ref(name), { labels })
  const fetchOrders = vi.fn(() => ref('orders'))
  const useOrders = defineShared(fetchOrders, { labels })
  const isIn = ref(true)
  const useAuth = wrap(() => ({ stop: watch(useUser(), (user) => (isIn.value = !!user)) }))
  const Orders = {
    setup() {
      const orders = useOrders()
      return () => orders.value
    },
  }
  mountApp({ setup: () => (useAuth(), () => isIn.value && h(Orders)) }, createPinia())
  await clearLabel('session', () => (name = ''))
  expect(fetchOrders).toHaveBeenCalledOnce()
})
