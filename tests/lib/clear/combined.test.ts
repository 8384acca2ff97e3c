// Where a logout or a reset meets another feature.
import { createPinia, defineStore } from 'pinia'
import { afterEach, beforeEach, expect, it } from 'vitest'
import { computed, ref } from 'vue'
import { createMemoryHistory, createRouter, RouterView } from 'vue-router'
import { acceptHMRUpdate, bridgeRoutes, clearLabel, defineShared, resetLabel } from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { isDev, sleep, thrower } from '../../support/env'
import { consume, mountApp } from '../../support/mount'

const labels = ['session']
let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => registry.dispose())

it.runIf(isDev)('a hot reload that is pending at the logout carries nothing over', async () => {
  let user = 'Ada'
  const define = () =>
    defineShared(
      async () => {
        const sent = user
        await sleep(5)
        return { name: ref(sent) }
      },
      { labels },
    )
  const use = define()
  const hot = { data: {}, invalidate() {} }
  const accept = acceptHMRUpdate(use, hot)
  consume(use)
  await use()
  acceptHMRUpdate(define(), hot)
  accept({})
  await clearLabel('session', () => (user = 'guest'))
  expect((await use()).name.value).toBe('guest')
})

it('who awaits a scope that ended while pending does not get the old user after a logout', async () => {
  let user = 'Ada'
  const use = defineShared(
    async () => {
      const sent = user
      await sleep(5)
      return { name: ref(sent) }
    },
    { labels },
  )
  const app = consume(use)
  const guard = Promise.resolve(use()).then(
    (me) => me.name.value,
    () => 'rejected',
  )
  app.unmount()
  await clearLabel('session', () => (user = 'guest'))
  expect(await guard).toBe('rejected')
})

it('after resetLabel, a new run sees no old value through a computed of an unlabelled scope', () => {
  let user = 'Ada'
  const useUser = defineShared(() => ({ name: ref(user) }), { labels })
  const useApi = defineShared(() => {
    const { name } = useUser()
    return { name: computed(() => name.value) }
  })
  const api = useApi.acquire().value
  const useOrders = defineShared(() => ({ of: ref(api.name.value) }), { labels })
  const orders = useOrders()
  user = 'Bob'
  resetLabel('session')
  expect(orders.of.value).toBe('Bob')
})

it('after resetLabel, a lite run sees no old value through a kept view of a full scope', () => {
  let user = 'Ada'
  const session = defineShared(() => ({ name: ref(user) }), { labels }).acquire().value
  const orders = lite
    .defineShared(() => ({ of: ref(session.name.value) }), { labels })
    .acquire().value
  user = 'Bob'
  resetLabel('session')
  expect(orders.of.value).toBe('Bob')
})

it('a lite scope that a store holds outlives the run that first used the store', async () => {
  const pinia = createPinia()
  const useRates = lite.defineShared(() => ({}))
  const useStore = defineStore('s', () => (useRates(), {}))
  consume(defineShared(() => (useStore(pinia), {}), { labels }))
  await clearLabel('session')
  expect(useRates.active).toBe(true)
})

it('who awaited a scope before a reset is answered after a logout', async () => {
  const use = defineShared(async () => (await sleep(5), {}), { labels })
  let isSettled = false
  void Promise.resolve(use()).finally(() => (isSettled = true))
  await null
  resetLabel('session')
  await clearLabel('session')
  await expect.poll(() => isSettled).toBe(true)
})

it('a guard that awaits a cleared scope through one without the label is answered', async () => {
  const useMe = defineShared(async () => (await sleep(20), {}), { labels })
  const useApi = defineShared(async () => ({ me: await useMe() }))
  const routes = [
    {
      path: '/',
      component: { render: () => null },
      beforeEnter: async () => void (await useApi()),
    },
  ]
  const router = createRouter({ history: createMemoryHistory(), routes })
  mountApp(RouterView, router, bridgeRoutes(router))
  await sleep(5)
  await clearLabel('session')
  await expect.poll(() => router.currentRoute.value.matched.length).toBe(1)
})

it('a reset does not restart a cleared lite scope that nobody holds with the old arguments', async () => {
  const started: string[] = []
  const use = lite.defineShared((user: string) => (started.push(user), { user: ref(user) }), {
    labels,
  })
  use('Ada')
  await clearLabel('session')
  use.reset()
  expect(started).toEqual(['Ada'])
})

it('resetLabel starts a lite scope that a full run reads through a kept view', () => {
  let user = 'Ada'
  const session = lite.defineShared(() => ref(user), { labels })()
  const orders = defineShared(() => ref(session.value), { labels })()
  user = 'Bob'
  resetLabel('session')
  expect(orders.value).toBe('Bob')
})

it("resetLabel gives a new run nothing old through a module's computed", () => {
  let user = 'Ada'
  const session = defineShared(() => ref(user), { labels })()
  const name = computed(() => session.value)
  const orders = defineShared(() => ref(name.value), { labels })()
  user = 'Bob'
  resetLabel('session')
  expect(orders.value).toBe('Bob')
})

it('a failed scope without the label stops passing the old user on', async () => {
  let isBroken = false
  const useUser = defineShared(() => ref('Ada'), { labels })
  const useApi = defineShared(() => ({ user: isBroken ? thrower('down')() : useUser() }))
  const { text } = consume(useApi, (it) => it.user.value)
  isBroken = true
  expect(useApi.reset).toThrow('down')
  await clearLabel('session')
  expect(text()).toBe('undefined')
})
