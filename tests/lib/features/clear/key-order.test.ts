// After a logout, a key waits for the scopes that it may come from, and for no others.
import { beforeEach, expect, it, vi } from 'vitest'
import { computed, h, ref, shallowRef, watch } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import { sleep } from '../../../support/env'
import { mountApp, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'

const labels = ['session']
const LATENCY = 100
const answer = () => vi.advanceTimersByTimeAsync(LATENCY)

beforeEach(() => void vi.useFakeTimers())

const pages = {
  'sibling components': (calls) => ({ render: () => calls.map((call) => h(using(call))) }),
  'one component': (calls) => using(() => calls.map((call) => call())),
}

it.each(Object.entries(pages))('unrelated keys in %s load side by side', async (_, pageOf) => {
  const load = vi.fn(() => sleep(LATENCY))
  const calls = [7, 7, () => 7].map((key) => {
    const use = defineKeyed(load, { labels })
    return () => void use(key)
  })
  mountApp(pageOf(calls))
  await answer()
  load.mockClear()
  const settled = vi.fn()
  clearLabel('session').then(settled)
  await answer()
  expect([load.mock.calls.length, settled.mock.calls.length]).toEqual([3, 1])
})

/** Each calls `useOrders` with a name that comes from `useAccount`, and gives a render function. */
const sources = {
  'a computed': (useOrders, user) => {
    const name = user()
    const orders = computed(() => useOrders(name()).value)
    return () => orders.value
  },
  'a callback': (useOrders, user) => void watch(user(), (it) => useOrders(it), { immediate: true }),
  'a child that is keyed by it': (useOrders, user) => {
    const name = user()
    const Child = using(() => useOrders(name()))
    return () => h(Child, { key: name() })
  },
  'a scope without the label': (useOrders, user) => void defineShared(useOrders)(user()),
  'a sibling of its store': (useOrders, user) => {
    const useStore = defineStore('user', () => ({ name: computed(user()) }))
    const Page = { render: () => useOrders(useStore().name).value }
    const Header = using(useStore)
    return () => [h(Header), h(Page)]
  },
}

it.each(Object.entries(sources))(
  'the key of %s waits for the key that it comes from',
  async (_, call) => {
    let user = 'Ada'
    const useAccount = defineKeyed(async () => (await sleep(LATENCY), ref(user)), { labels })
    const run = vi.fn((name) => ref(name))
    const useOrders = defineKeyed(run, { labels })
    function getterOfName() {
      const account = shallowRef()
      useAccount('me').then((it) => (account.value = it))
      return () => account.value?.value
    }
    mountApp({ setup: () => call(useOrders, getterOfName) ?? (() => null) }, createPinia())
    await answer()
    expect(run.mock.calls).toEqual([[undefined], ['Ada']])
    run.mockClear()
    await Promise.all([clearLabel('session', () => (user = 'Guest')), answer()])
    expect(run.mock.calls).toEqual([['Guest']])
  },
)

it('a key waits for the key that a guard has taken', async () => {
  let user = 'Ada'
  let account
  const useAccount = defineKeyed(async () => (await sleep(LATENCY), ref(user)), { labels })
  const run = vi.fn((name) => ref(name))
  const useOrders = defineKeyed(run, { labels })
  const { router } = mountRoutes({ '/orders': using(() => useOrders(account)) })
  router.beforeEach(async () => void (account = await useAccount('me')))
  await Promise.all([router.push('/orders'), answer()])
  await Promise.all([clearLabel('session', () => (user = 'Guest')), answer()])
  expect(run.mock.calls).toEqual([['Ada'], ['Guest']])
})
