import { flushPromises } from '@vue/test-utils'
import { useEventListener, useIntervalFn, useMounted } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, h, ref, Suspense, Transition } from 'vue'
import { createI18n, useI18n } from 'vue-i18n'
import { createRegistry, defineShared, useStateEffect } from 'vue-lifetimes'
import { createMemoryHistory, createRouter, RouterView, useRoute } from 'vue-router'
import { allowLogs } from '../../support/console'
import { isDev, sleep } from '../../support/env'
import { consume, mountApp, stage, using } from '../../support/mount'

const routerOf = (routes) => createRouter({ history: createMemoryHistory(), routes })

it('useRoute goes on following the router after the first page has left', async () => {
  const usePath = defineShared(
    () => {
      const route = useRoute()
      return computed(() => route.path)
    },
    { destroy: false },
  )
  const router = routerOf([
    { path: '/', component: using(usePath) },
    { path: '/next', component: using(() => {}) },
  ])
  mountApp(RouterView, router)
  await flushPromises()
  await router.push('/next')
  await flushPromises()
  expect([usePath.subscribers, usePath.peek()!.value]).toEqual([0, '/next'])
})

it('useI18n works when a router guard calls first, and the guard pins nothing', async () => {
  const useHello = defineShared(() => {
    const { t } = useI18n()
    return computed(() => t('hello'))
  })
  const i18n = createI18n({
    legacy: false,
    locale: 'en',
    messages: { en: { hello: 'Hello' }, fr: { hello: 'Salut' } },
  })
  const router = routerOf([{ path: '/', component: using(() => {}) }])
  let hello
  router.beforeEach(() => void (hello = useHello()))
  mountApp(RouterView, createRegistry(), i18n, router)
  await router.isReady()
  expect(hello.value).toBe('Hello')
  i18n.global.locale.value = 'fr'
  expect([hello.value, useHello.subscribers]).toEqual(['Salut', 0])
})

it('a Pinia store works inside a composable, and outlives it', async () => {
  const pinia = createPinia()
  const useStore = defineStore('store', { state: () => ({ count: 0 }) })
  const use = defineShared(() => useStore())
  const remove = await stage(pinia).add(using(() => use().count++))
  await remove()
  expect([use.active, useStore(pinia).count]).toEqual([false, 1])
})

it("VueUse's listeners and timers last exactly as long as the scope", () => {
  vi.useFakeTimers()
  const [heard, ticked] = [vi.fn(), vi.fn()]
  const use = defineShared(() => {
    useEventListener(window, 'ping', heard)
    useIntervalFn(ticked, 100)
    return useMounted()
  })
  const consumers = [consume(use), consume(use)]
  expect(consumers[0].got.value).toBe(true)
  for (const consumer of consumers) {
    consumer.unmount()
    window.dispatchEvent(new Event('ping'))
    vi.advanceTimersByTime(100)
  }
  expect([heard.mock.calls.length, ticked.mock.calls.length]).toEqual([1, 1])
})

describe.each([
  ['plain routes', (page) => page, 0],
  ['Suspense', (page) => h(Suspense, () => page), 0],
  ['an out-in Transition', (page) => h(Transition, { mode: 'out-in' }, () => page), 10_000],
])("with %s, the old page's leaving keeps what the new page wrote", (_, wrap, destroyAfter) => {
  async function navigate(use: (label?: string) => { value: string }) {
    const page = (label: string) => ({
      setup() {
        const text = use(label)
        text.value += label
        return () => h('p', text.value)
      },
    })
    const router = routerOf([
      { path: '/', component: page('old') },
      { path: '/new', component: page('new') },
    ])
    const slot = ({ Component }) => Component && wrap(h(Component))
    const { text, errors } = mountApp({ render: () => h(RouterView, null, slot) }, router)
    await flushPromises()
    await router.push('/new')
    await vi.waitUntil(() => text().includes('new'))
    await sleep(50)
    expect(errors).toEqual([])
    return text()
  }

  it('by default', async () => {
    const use = defineShared(() => ref(''))
    expect(await navigate(() => use())).toMatch(/new$/)
    expect([use.subscribers, use.peek()!.value.endsWith('new')]).toEqual([1, true])
    allowLogs('its state was lost')
  })

  it(`and destroyAfter: ${destroyAfter} carries the state across`, async () => {
    const use = defineShared(() => ref(''), { destroyAfter })
    expect(await navigate(() => use())).toBe('oldnew')
  })

  it.each([true, 'custom'] as const)('after a label reset with destroy: %s', async (destroy) => {
    const use = useStateEffect(() => ref(''), { destroy })
    const text = await navigate(
      (label) => use({ destroyLabels: ['new'], props: { stateEffectDestroyLabel: label } }).state,
    )
    expect([text, use.peek()!.state.value, use.subscribers]).toEqual(['new', 'new', 1])
  })
})

it('a cycle through a Pinia store says so, and a call inside a function is the way round', async () => {
  const pinia = createPinia()
  const useUser = defineStore('user', () => ({ cart: useCart() }))
  const useCart = defineShared(() => ({ user: useUser(pinia) }), { name: 'cart' })
  expect(useCart).toThrow(
    isDev ? 'cart: called again while it starts, in a cycle through a Pinia store' : 'cart: cycle',
  )

  const useLateUser = defineStore('late', () => ({ size: () => useLateCart().size }))
  const useLateCart = defineShared(() => ({ size: 2, user: useLateUser(pinia) }))
  expect(useLateCart().user.size()).toBe(2)
})
