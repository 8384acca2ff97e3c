// What a logout does to a page that is still on screen.
import { expect, it, vi } from 'vitest'
import { computed, h, ref, Suspense, toRef, watch } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import { sleep } from '../../../support/env'
import { mountApp } from '../../../support/mount'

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

/** Mounts a list of rows that each show a computed, and logs Ada out. */
async function logOutWithRows(rows: number, server: { name: string }, useRow) {
  let evaluations = 0
  const Row = {
    props: ['id'],
    async setup({ id }) {
      const name = await useRow(id)
      const shown = computed(() => (evaluations++, name.value))
      return () => shown.value
    },
  }
  const list = () => Array.from({ length: rows }, (_, id) => h(Row, { id }))
  const { text } = mountApp({ render: () => h(Suspense, () => h('ul', list())) })
  await expect.poll(text).toBe('Ada'.repeat(rows))
  await clearLabel('session', () => (server.name = 'Guest'))
  expect(text()).toBe('Guest'.repeat(rows))
  return evaluations / rows
}

it('a long list of async rows is not evaluated again for each row', async () => {
  const server = { name: 'Ada' }
  const useRow = defineKeyed(async () => (await sleep(), ref(server.name)), { labels })
  expect(await logOutWithRows(300, server, useRow)).toBeLessThan(30)
})

it('nor is a long list of plain rows', async () => {
  const server = { name: 'Ada' }
  const useRow = defineKeyed(() => ref(server.name), { labels })
  expect(await logOutWithRows(300, server, useRow)).toBeLessThan(30)
})

it('nor is one whose rows read an async user', async () => {
  const server = { name: 'Ada' }
  const useMe = defineShared(async () => (await sleep(), ref(server.name)), { labels })
  const useDraft = defineKeyed(() => ref(''), { labels })
  const useRow = async (id: number) => {
    const draft = useDraft(id)
    const name = await useMe()
    return toRef(() => draft.value + name.value)
  }
  expect(await logOutWithRows(300, server, useRow)).toBeLessThan(30)
})
