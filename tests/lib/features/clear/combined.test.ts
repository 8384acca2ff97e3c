// Where a logout or a reset meets another feature.
import { createPinia, defineStore } from 'pinia'
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { computed, h, reactive, ref, Suspense, watch } from 'vue'
import { createMemoryHistory, createRouter, RouterView } from 'vue-router'
import { acceptHMRUpdate, bridgeRoutes, clearLabel, defineShared, resetLabel } from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { allowLogs, takeLogs } from '../../../support/console'
import { isDev, sleep, thrower } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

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

it('a new run gets no old token from a getter after an await', async () => {
  let name = 'Ada'
  const useMe = defineShared(
    async () => {
      const sent = name
      await sleep(20)
      return { token: ref(sent) }
    },
    { labels, destroy: false },
  )
  const me = await useMe()
  const bearer = computed(() => me.token.value)
  const given: unknown[] = []
  const useOrders = defineShared(
    async () => {
      await sleep(1)
      given.push(bearer.value)
      return ref(1)
    },
    { labels },
  )
  await consume(useOrders, () => bearer.value).got
  given.length = 0
  await clearLabel('session', () => (name = 'Guest'))
  expect(given).toEqual(['Guest'])
})

it('a timer that reads a pending async scope does not break the page', async () => {
  const useMe = defineShared(async () => (await sleep(30), { user: ref({ name: 'Ada' }) }), {
    labels,
  })
  let timer
  const Header = {
    async setup() {
      const { user } = await useMe()
      timer = setInterval(() => user.value, 5)
      return () => user.value.name
    },
  }
  const { errors } = mountApp({ render: () => h(Suspense, () => h(Header)) })
  await sleep(80)
  await clearLabel('session')
  clearInterval(timer)
  expect(errors).toEqual([])
})

it("the first call on a module's view of a kept async scope is not dropped in silence", async () => {
  const sent: string[] = []
  const useMe = defineShared(
    async () => (await sleep(2), { login: async (name) => sent.push(name) }),
    { labels, destroy: false },
  )
  const me = await useMe()
  await clearLabel('session')
  expect(() => me.login('Bob')).toThrow('is starting over after a logout')
  await (await useMe()).login('Bob')
  expect(sent).toEqual(['Bob'])
})

it('a deep watcher does not save the old user again', async () => {
  let name = 'Ada'
  const saved: string[] = []
  const useCart = defineShared(() => reactive({ name }), { labels })
  const useToast = defineShared(() => ref(0))
  consume(() => {
    const cart = useCart()
    watch(cart, () => saved.push(cart.name))
  })
  await clearLabel('session', async () => {
    name = 'Guest'
    useToast()
    await sleep(2)
  })
  expect(saved).toEqual(['Guest'])
})

it("resetLabel gives a new run nothing old through a lease's view and another scope", () => {
  let user = 'Ada'
  const session = defineShared(() => ref(user), { labels }).acquire().value
  const useApi = defineShared(() => computed(() => session.value))
  const orders = defineShared(() => ref(useApi().value), { labels })()
  user = 'Bob'
  resetLabel('session')
  expect(orders.value).toBe('Bob')
})

it('a new run waits for an async scope that one without the label passes on', async () => {
  let user = 'Ada'
  const useMe = defineShared(async () => ({ name: ref(await sleep(10).then(() => user)) }), {
    labels,
  })
  const useApi = defineShared(async () => {
    const { name } = await useMe()
    return { name: computed(() => name.value) }
  })
  const useOrders = defineShared(async () => ({ of: (await useApi()).name.value }), { labels })
  mountApp({ setup: () => (useMe(), () => h(using(useOrders))) })
  const orders = await useOrders()
  await clearLabel('session', () => (user = 'guest'))
  expect(orders.of).toBe('guest')
})

it('<Suspense> resolves when a logout removes a child that awaits a scope', async () => {
  let user = 'Ada'
  const useUser = defineShared(() => ref(user), { labels })
  const useOrders = defineShared(() => new Promise(() => {}), { labels })
  const Orders = { setup: async () => (await useOrders(), () => 'orders') }
  const Page = {
    setup: () =>
      (
        (name) => () =>
          h('p', ['page', name.value && h(Orders)])
      )(useUser()),
  }
  const { text } = mountApp({ render: () => h(Suspense, () => h(Page)) })
  await clearLabel('session', () => (user = ''))
  await expect.poll(text).toBe('page')
  // Some versions of Vue say this of any async setup that rejects.
  allowLogs('missing template or render function')
})

it('a view that an ended run has pinned does not blank its scope again at each read', async () => {
  let response = Promise.resolve()
  const useUser = defineShared(async () => (await response, { name: ref('Ada'), role: 'admin' }), {
    labels,
  })
  const useTitle = defineShared(async () => {
    const user = await useUser()
    return { text: computed(() => user.name.value + user.role) }
  })
  const [title, user] = [await useTitle.acquire().value, await useUser.acquire().value]
  const { errors } = mountApp({ render: () => `${user.role} ${title.text.value}` })
  response = sleep(20)
  const logout = clearLabel('session')
  await sleep()
  useTitle.reset()
  await logout
  expect(errors).toEqual([])
})

it('an ended scope without the label does not hand the old user to who awaits it', async () => {
  const useUser = defineShared(() => ref('Ada'), { labels })
  const useApi = defineShared(() => ((user) => sleep(10).then(() => ({ user })))(useUser()))
  const { got, unmount } = consume(useApi)
  await clearLabel('session', unmount)
  await expect(got).rejects.toThrow('was cleared before its result came')
})

it('a computed forgets the old user when the run that it starts fails', async () => {
  let user = 'Ada'
  const useUser = defineShared(() => ref(user || thrower('401')()), { labels, destroy: false })
  const session = useUser()
  const name = computed(() => session.value)
  expect(name.value).toBe('Ada')
  await clearLabel('session', () => (user = ''))
  expect([name.value, name.value, takeLogs()]).toEqual([undefined, undefined, ['401']])
})

it('a scope without the label that fails during the logout shows nobody', async () => {
  let user = 'Ada'
  const useMe = defineShared(async () => ref(await sleep(5).then(() => user || thrower('401')())), {
    labels,
  })
  const useApi = defineShared(async () => ({ name: await useMe() }))
  const { name } = await consume(useApi).got
  const done = clearLabel('session', () => (user = ''))
  await sleep()
  useApi.reset()
  await expect(done).rejects.toBe('401')
  expect(name.value).toBe(undefined)
})

it('a scope does not wait for a new run that awaits it through a scope without the label', async () => {
  let name = 'Ada'
  const passOn = (use) => async () => {
    const source = await use()
    return { name: computed(() => source.name.value) }
  }
  const useUser = defineShared(async () => ({ name: ref(await sleep(20).then(() => name)) }), {
    labels,
  })
  const useApi = defineShared(passOn(useUser))
  const useOrders = defineShared(passOn(useApi), { labels })
  const page = await defineShared(passOn(useOrders)).acquire().value
  mountApp({ render: () => page.name.value })
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const settled = vi.fn()
  void clearLabel('session', () => {
    name = 'guest'
    useApi.reset()
  }).then(settled)
  await vi.advanceTimersByTimeAsync(1000)
  expect(settled).toHaveBeenCalled()
  expect(page.name.value).toBe('guest')
})
