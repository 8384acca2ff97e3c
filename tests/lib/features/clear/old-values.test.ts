// After a logout, no path leads to the old user.
import { flushPromises } from '@vue/test-utils'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, onScopeDispose, onUnmounted, reactive, ref, Suspense } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { RouterView } from 'vue-router'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { deferred, sleep, thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'

const { bridgeRoutes, clearLabel } = full
const labels = ['session']
let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => registry.dispose())

/** Ways to read a session's token without calling its handle. */
const paths = {
  "a module's view": (use) =>
    (
      (view) => () =>
        view.token.value
    )(use()),
  "a module's ref": (use) =>
    (
      ({ token }) =>
      () =>
        token.value
    )(use()),
  "a module's computed": (use) => {
    const { token } = use()
    const cached = computed(() => token.value)
    return () => cached.value
  },
  "a store's getter": (use) => {
    const pinia = createPinia()
    const useStore = defineStore('auth', () => {
      const { token } = use()
      return { bearer: computed(() => token.value) }
    })
    return () => useStore(pinia).bearer
  },
  'a scope without the label': (use) => {
    const useApi = full.defineShared(() => {
      const { token } = use()
      return computed(() => token.value)
    })
    const api = useApi.acquire().value
    return () => api.value
  },
}

describe.each([
  ['full', full.defineShared],
  ['lite', lite.defineShared],
])('with a %s session', (_, defineShared) => {
  describe.each(Object.entries(paths))('%s', (_, connect) => {
    function shop(defineOrders = full.defineShared) {
      const useSession = defineShared(() => ({ token: ref('nobody') }), { labels, destroy: false })
      const readToken = connect(useSession)
      useSession().token.value = 'Ada'
      const given: string[] = []
      const useOrders = defineOrders(() => void given.push(readToken()), { labels })
      const page = mountApp({
        setup: () => (useOrders(), () => [readToken(), h(using(useSession))]),
      })
      return { given, useOrders, readToken, ...page }
    }

    it.each([full.defineShared, lite.defineShared])('gives a new run no old token', async (it) => {
      const { given, text } = shop(it)
      await clearLabel('session')
      expect([given, text()]).toEqual([['Ada', 'nobody'], 'nobody'])
    })

    it('gives meanwhile the old token, but not a run that starts there', async () => {
      const { given, useOrders, readToken } = shop()
      await clearLabel('session', async () => {
        await nextTick()
        given.push(`told ${readToken()}`)
        useOrders()
      })
      expect(given).toEqual(['Ada', 'told Ada', 'nobody', 'nobody'])
    })

    it('gives the new run of the session itself no old token', async () => {
      const given: string[] = []
      let readToken = () => 'unset'
      const useSession = defineShared(() => (given.push(readToken()), { token: ref('nobody') }), {
        labels,
      })
      consume(useSession).got.token.value = 'Ada'
      readToken = connect(useSession)
      consume(() => null, readToken)
      await clearLabel('session')
      expect([given, readToken()]).toEqual([['unset', undefined], 'nobody'])
    })

    it('gives a kept session that starts on its next use no old token', async () => {
      const given: string[] = []
      let readToken = () => 'unset'
      const useSession = defineShared(() => (given.push(readToken()), { token: ref('nobody') }), {
        labels,
        destroy: false,
      })
      useSession().token.value = 'Ada'
      readToken = connect(useSession)
      readToken()
      await clearLabel('session')
      expect([readToken(), given]).toEqual(['nobody', ['unset', undefined]])
    })
  })

  it("a kept scope starts with the next caller's arguments", async () => {
    const useOrders = defineShared((name: string) => ref(name), { labels, destroy: false })
    consume(() => useOrders('Ada')).unmount()
    await clearLabel('session')
    expect(useOrders('Bob').value).toBe('Bob')
  })

  it("so it does if that caller is another scope's reset", async () => {
    const useOrders = defineShared((name: string) => ref(name), { labels, destroy: false })
    const usePage = defineShared(() => user && useOrders(user))
    let user = 'Ada'
    consume(() => useOrders(user)).unmount()
    user = ''
    consume(usePage)
    await clearLabel('session')
    user = 'Bob'
    usePage.reset()
    expect(useOrders.peek()!.value).toBe('Bob')
  })

  it('the view of a scope that the logout disposed holds nothing of the old user', async () => {
    const use = defineShared(
      () => {
        const name = ref('Ada')
        const form = reactive({ name: 'Ada' })
        return { name, list: ref(['Ada']), form, read: () => name.value, plain: 'Ada' }
      },
      { labels },
    )
    const { got, unmount } = consume(use)
    const { name, list, form, read } = got
    await clearLabel('session', unmount)
    expect([use.active, list.value, { ...form }]).toEqual([false, [], {}])
    expect([name.value, read(), got.plain]).toEqual([undefined, undefined, undefined])
  })

  it('nor does a ref that was taken from a getter or from inside another member', async () => {
    class Auth {
      #user = ref('Ada')
      load = Object.assign(() => {}, { data: ref('Ada') })
      count = Object.assign(ref(1), { owner: ref('Ada') })
      api = new (class {
        token = ref('Ada')
      })()
      get user() {
        return this.#user
      }
    }
    const { got, unmount } = consume(defineShared(() => new Auth(), { labels }))
    // Each entry follows one of these last two, and treats the other as data.
    const isLite = defineShared === lite.defineShared
    const taken = [got.user, got.load.data, isLite ? got.api.token : got.count.owner]
    await clearLabel('session', unmount)
    expect(taken.filter((it) => it.value !== undefined)).toEqual([])
  })

  it('a new run that throws takes the old user off the screen', async () => {
    let name = 'Ada'
    const use = defineShared(() => ({ name: ref(name || thrower('401')()) }), { labels })
    const { text } = consume(use, (it) => it.name.value ?? 'nobody')
    await expect(clearLabel('session', () => (name = ''))).rejects.toBe('401')
    expect(text()).toBe('nobody')
    name = 'Bob'
    use.reset()
    await nextTick()
    expect(text()).toBe('Bob')
  })

  it('the cleanups of a page that leaves start nothing', async () => {
    const useUser = defineShared(() => ref(''), { labels })
    const composable = vi.fn(() => ref('orders'))
    const useOrders = defineShared(composable, { labels })
    const Orders = {
      setup() {
        const orders = useOrders()
        const loud = computed(() => orders.value)
        onScopeDispose(() => orders.value)
        onUnmounted(() => orders.value)
        return () => loud.value
      },
    }
    const Layout = {
      setup: () =>
        (
          (user) => () =>
            user.value && h(Orders)
        )(useUser()),
    }
    mountApp({ setup: () => (defineShared(() => ref(0), { labels })(), () => h(Layout)) })
    useUser().value = 'Ada'
    await nextTick()
    await clearLabel('session')
    expect(composable).toHaveBeenCalledOnce()
  })
})

it('other lite scopes end while a label is being cleared', async () => {
  const use = lite.defineShared(() => ref(0))
  const { unmount } = consume(use)
  await clearLabel('session', () => {
    unmount()
    expect(use.active).toBe(false)
  })
})

describe('an async scope', () => {
  function me(options = {}) {
    const server = { cookie: 'Ada', answer: (): Promise<unknown> => sleep(10) }
    const useMe = full.defineShared(
      async () => {
        const sent = server.cookie
        await server.answer()
        return { name: ref(sent || thrower('401')()), greet: () => sent }
      },
      { labels, ...options },
    )
    return { server, useMe }
  }

  it('whose new run rejects makes the logout reject, and shows nobody', async () => {
    const { server, useMe } = me()
    const Header = {
      async setup() {
        const { name } = await useMe()
        return () => name.value ?? 'nobody'
      },
    }
    const { text } = mountApp({ render: () => h(Suspense, () => h(Header)) })
    await expect.poll(text).toBe('Ada')
    const { greet } = await useMe()
    await expect(clearLabel('session', () => (server.cookie = ''))).rejects.toBe('401')
    expect(text()).toBe('nobody')
    expect(greet).toThrow('401')
  })

  it.each([
    ['bridgeRoutes', {}, true],
    ['destroyAfter', { destroyAfter: 1000 }, false],
  ])('gives a guard that awaits it the next user, with %s', async (_, options, isBridged) => {
    const { server, useMe } = me(options)
    const { app, router, visit } = mountRoutes({}, RouterView)
    if (isBridged) app.use(bridgeRoutes(router))
    await visit('/')
    const seen: string[] = []
    router.beforeEach(async () => void seen.push((await useMe()).name.value))
    const response = deferred<void>()
    server.answer = () => response.promise
    const navigation = router.push('/account')
    await flushPromises()
    await clearLabel('session', () => {
      server.cookie = 'Guest'
      response.resolve()
    })
    await navigation
    expect(seen).toEqual(['Guest'])
  })

  it('gives nothing old through an awaited view, before or after an await', async () => {
    const { server, useMe } = me({ destroy: false })
    const { name } = await useMe()
    const given: unknown[] = []
    const useOrders = full.defineShared(
      async () => void given.push(name.value, await Promise.resolve().then(() => name.value)),
      { labels },
    )
    await consume(useOrders).got
    given.length = 0
    await clearLabel('session', () => (server.cookie = 'Guest'))
    expect([given, name.value]).toEqual([[undefined, undefined], 'Guest'])
  })

  it('that is kept and unused gives nothing old on its next use', async () => {
    const { server, useMe } = me({ destroy: false })
    const { name } = await useMe()
    await clearLabel('session', () => (server.cookie = 'Guest'))
    expect(name.value).toBe(undefined)
    await expect.poll(() => name.value).toBe('Guest')
  })

  it('that waits for the next login holds the logout up for ten seconds', async () => {
    let login = Promise.resolve('Ada')
    const use = full.defineShared(async () => ({ name: ref(await login) }), { labels })
    const { name } = await consume(use).got
    const next = deferred<string>()
    login = next.promise
    vi.useFakeTimers()
    const done = clearLabel('session')
    await vi.advanceTimersByTimeAsync(10_000)
    await done
    expect([name.value, vi.getTimerCount()]).toEqual([undefined, 0])
    next.resolve('Bob')
    await use()
    expect(name.value).toBe('Bob')
  })
})

it("development does not start a cleared scope to look at another's last state", async () => {
  const composable = vi.fn((name: string) => ref([name]))
  const useOrders = full.defineShared(composable, { labels, destroy: false })
  const useTable = full.defineShared(
    () => {
      const orders = useOrders('Ada')
      return { count: computed(() => orders.value.length), add: () => orders.value.push('tea') }
    },
    { destroyAfter: 20 },
  )
  const leave = await stage().add(using(useTable))
  useTable().add()
  vi.useFakeTimers()
  await leave()
  await clearLabel('session')
  await vi.advanceTimersByTimeAsync(20)
  expect([useTable.active, composable.mock.calls.length]).toEqual([false, 1])
})

it("a reset starts a module's scope before its reader, though it uses a lite one", () => {
  let user = 'Ada'
  const useToken = lite.defineShared(() => ref(user), { labels })
  const session = full.defineShared(() => ({ name: ref(useToken().value) }), { labels })()
  const orders = full.defineShared(() => ({ of: ref(session.name.value) }), { labels })()
  user = 'Bob'
  full.resetLabel('session')
  expect(orders.of.value).toBe('Bob')
})

it('an async scope that is reloading does not pass on what a lite scope gave it', async () => {
  let user = 'Ada'
  let response: unknown = null
  const useSession = lite.defineShared(() => ref(user), { labels })
  const useGreeting = full.defineShared(async () => {
    const name = useSession()
    await response
    return { text: computed(() => name.value) }
  })
  const { text } = await consume(useGreeting).got
  response = deferred().promise
  useGreeting.reset()
  await clearLabel('session', () => (user = 'nobody'))
  expect(text.value).toBe(undefined)
})

it("a reset starts a module's scope before its reader, though it has once failed", () => {
  let user = 'Ada'
  const useSession = full.defineShared(() => ({ name: ref(user || thrower('401')()) }), { labels })
  const session = useSession.acquire().value
  const orders = full.defineShared(() => ({ of: ref(session.name.value) }), { labels })()
  user = ''
  expect(useSession.reset).toThrow('401')
  for (user of ['Bob', 'Cy']) full.resetLabel('session')
  expect(orders.of.value).toBe('Cy')
})
