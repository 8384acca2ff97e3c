// A key that names the user must not run again once that user has logged out.
import { describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, reactive, ref, shallowRef, Suspense, watch, watchEffect } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { useRoute } from 'vue-router'
import { clearLabel, defineKeyed, defineShared, pauseWhenHidden, useStatus } from 'vue-lifetimes'
import { deferred, sleep } from '../../../support/env'
import { mountApp, stage, using } from '../../../support/mount'
import { cachingView, mountRoutes } from '../../../support/router'

const labels = ['session']

/** Ada is logged in. `runs` has each key that has run since `logOut` was called. */
function shop({ isAsync = false, ...options } = {}) {
  const server = { user: 'Ada', refuses: '' }
  const runs: string[] = []
  async function load(user: string) {
    await sleep(2)
    if (user === server.refuses) throw new Error('401')
    return { list: ref(`${user}'s orders`) }
  }
  const useOrders = defineKeyed(
    (user = 'nobody') => (
      runs.push(user),
      isAsync ? load(user) : { list: ref(`${user}'s orders`) }
    ),
    { labels, ...options },
  )
  const useUser = defineShared(() => ref(server.user), { labels, destroy: false })
  function logOut(meanwhile = () => {}) {
    runs.length = 0
    return clearLabel('session', () => ((server.user = 'Guest'), meanwhile()))
  }
  return { server, runs, useOrders, useUser, logOut }
}

const suspended = (Page) => ({ render: () => h(Suspense, () => h(Page)) })

/** A component that awaits a view and shows its list. */
const listing = (use) =>
  suspended({
    async setup() {
      const { list } = await use()
      return () => h('p', list.value)
    },
  })

async function mountAda(root) {
  const app = mountApp(root)
  await expect.poll(app.text).toContain("Ada's orders")
  return app
}

describe('a mounted page that has awaited the key', () => {
  it.each([{}, { maxUnused: 5 }])('has the next key when the logout resolves: %j', async (kept) => {
    const { runs, useOrders, useUser, logOut } = shop({ isAsync: true, ...kept })
    const { text } = await mountAda(listing(() => useOrders(useUser())))
    await logOut()
    expect([runs, text(), useOrders.keys()]).toEqual([['Guest'], "Guest's orders", ['Guest']])
  })

  it('goes blank if the next key fails, and the logout rejects', async () => {
    const { server, runs, useOrders, useUser, logOut } = shop({ isAsync: true, maxUnused: 5 })
    const { text } = await mountAda(listing(() => useOrders(useUser())))
    server.refuses = 'Guest'
    await expect(logOut()).rejects.toThrow('401')
    expect([runs, text()]).toEqual([['Guest'], ''])
  })

  it('goes blank if it had left the key before the logout', async () => {
    const { server, useOrders, useUser, logOut } = shop({ isAsync: true })
    const { text } = await mountAda(listing(() => useOrders(useUser())))
    useUser().value = server.refuses = 'Guest'
    await nextTick()
    await expect(logOut()).rejects.toThrow('401')
    expect(text()).toBe('')
  })

  it('does not start the key for a later component, whose prop is about to change', async () => {
    const { runs, useOrders, useUser, logOut } = shop({ isAsync: true })
    const Child = {
      props: ['user'],
      async setup(props) {
        const { list } = await useOrders(() => props.user)
        return () => list.value
      },
    }
    const Parent = suspended({ render: () => h('p', h(Child, { user: useUser().value })) })
    const First = listing(() => useOrders(useUser()))
    await mountAda({ render: () => [h(First), h(Parent)] })
    await logOut()
    expect(runs).toEqual(['Guest'])
  })

  it('does not start a key that was still loading', async () => {
    const { runs, useOrders, useUser, logOut } = shop({ isAsync: true, maxUnused: 5 })
    const { text } = mountApp(listing(defineShared(() => useOrders(useUser()))))
    await logOut()
    await expect.poll(text).toBe("Guest's orders")
    expect(runs).toEqual(['Guest'])
  })

  it('takes a second key from the first one’s next result', async () => {
    const { runs, useOrders, useUser, logOut } = shop()
    const useAccount = defineKeyed(async (user) => (await sleep(2), ref(user)), { labels })
    const account = shallowRef()
    const Page = {
      setup() {
        useAccount(useUser()).then((it) => (account.value = it))
        const { list } = useOrders(() => account.value?.value)
        return () => list.value
      },
    }
    const { text } = await mountAda(Page)
    await logOut()
    expect([runs, text()]).toEqual([['Guest'], "Guest's orders"])
  })
})

it('a logout rejects if the next key fails, though nobody awaits it', async () => {
  const { server, useOrders, useUser, logOut } = shop({ isAsync: true })
  const setup = () => {
    const { pending, error } = useStatus(useOrders(useUser()))
    return () => (pending.value ? 'Loading' : String(error.value ?? "Ada's orders"))
  }
  const { text } = await mountAda({ setup })
  server.refuses = 'Guest'
  await expect(logOut()).rejects.toThrow('401')
  expect(text()).toBe('Error: 401')
})

it("a logout does not answer for the login form's own key of that handle", async () => {
  const { server, useOrders, useUser, logOut } = shop({ isAsync: true })
  const Orders = listing(() => useOrders('Ada'))
  const Login = using(() => useOrders('captcha').catch(() => {}))
  const user = useUser()
  await mountAda({ render: () => h(user.value === 'Ada' ? Orders : Login) })
  server.refuses = 'captcha'
  await expect(logOut()).resolves.toBeUndefined()
})

/** Each way to call the handle with a key that changes. Each gives a function that gives the view. */
const callers = {
  'a getter': (use, key) =>
    (
      (view) => () =>
        view
    )(use(key)),
  'a paused scope': (use, key) =>
    (
      (view) => () =>
        view
    )(defineShared(() => use(key), { plugins: [pauseWhenHidden] })()),
  'a template': (use, key) => () => use(key()),
  'a computed': (use, key) =>
    (
      (view) => () =>
        view.value
    )(computed(() => use(key()))),
  'a callback': (use, key) => {
    const view = shallowRef()
    watch(key, (it) => (view.value = use(it)), { immediate: true })
    return () => view.value
  },
}

describe.each(Object.entries(callers))('the key of %s', (_, call) => {
  const pageOf = (use, key) => ({
    setup() {
      const view = call(use, key())
      return () => h('p', view().list.value)
    },
  })
  const getterOf = (use) => () =>
    (
      (user) => () =>
        user.value
    )(use())

  it('does not run again in a cached page, which then shows the next user', async () => {
    const { runs, useOrders, useUser, logOut } = shop({ maxUnused: 5 })
    const pages = { '/orders': pageOf(useOrders, getterOf(useUser)) }
    const { visit, text, element, errors } = mountRoutes(pages, cachingView)
    await visit('/orders')
    const cached = element.firstChild!
    await logOut(() => visit('/login').then(useUser))
    expect(cached.textContent).not.toContain('Ada')
    await logOut()
    useUser().value = 'Bob'
    await visit('/orders')
    expect([text(), errors]).toEqual(["Bob's orders", []])
    expect(runs).not.toContain('Ada')
  })

  it('starts over in a cached page if it comes from the route', async () => {
    const { useOrders, logOut } = shop()
    const fromRoute = () =>
      (
        (route) => () =>
          route.params.id
      )(useRoute())
    const { visit, text } = mountRoutes(
      { '/:id/orders': pageOf(useOrders, fromRoute) },
      cachingView,
    )
    await visit('/7/orders')
    useOrders.peek('7').list.value = 'typed by Ada'
    await logOut(() => visit('/login'))
    await visit('/7/orders')
    expect(text()).toBe("7's orders")
  })

  it.each(['answers', 'fails', 'has a dependency'])('waits for a session that %s', async (how) => {
    const { server, runs, useOrders, logOut } = shop()
    const useToken = defineShared(async () => (await sleep(2), ref()), { labels })
    const useMe = defineShared(
      async () => {
        await (how === 'has a dependency' ? useToken() : sleep(2))
        if (how === 'fails' && server.user === 'Guest') throw new Error('401')
        return ref(server.user)
      },
      { labels },
    )
    const Root = {
      async setup() {
        const me = await useMe()
        const Page = pageOf(useOrders, () => () => me.value)
        return () => h(Page)
      },
    }
    await mountAda(suspended(Root))
    await logOut().catch(() => {})
    expect(runs).toEqual([how === 'fails' ? 'nobody' : 'Guest'])
  })

  it('stays kept for a module that has its view', async () => {
    const { useOrders, useUser, logOut } = shop({ destroy: false })
    const { list } = useOrders('shop')
    const key = () => ((user) => () => (user.value === 'Ada' ? 'shop' : 'other'))(useUser())
    mountApp(pageOf(useOrders, key))
    list.value = 'typed by Ada'
    await logOut()
    expect(list.value).toBe("shop's orders")
  })

  it('does not run again when the old page renders in meanwhile', async () => {
    const { runs, useOrders, useUser, logOut } = shop()
    const spinner = reactive({ turns: 0 })
    const key = () => ((user) => () => (spinner.turns, user.value))(useUser())
    await mountAda(pageOf(useOrders, key))
    await logOut(() => (spinner.turns++, sleep()))
    expect(runs).toEqual(['Guest'])
  })
})

it('a cached page that has awaited the key shows the guest’s result until the next user’s', async () => {
  const { runs, useOrders, useUser, logOut } = shop({ isAsync: true })
  const pages = { '/orders': listing(() => useOrders(useUser())) }
  const { visit, router, text } = mountRoutes(pages, cachingView)
  await visit('/orders')
  await expect.poll(text).toBe("Ada's orders")
  await logOut(() => visit('/login'))
  useUser().value = 'Bob'
  await router.push('/orders').then(() => nextTick())
  expect(text()).toBe("Guest's orders")
  await expect.poll(text).toBe("Bob's orders")
  expect(runs).toEqual(['Guest', 'Bob'])
})

describe('a cached page', () => {
  async function logOutAndComeBack(setup, { useUser, logOut }) {
    const { visit, text, errors } = mountRoutes({ '/orders': { setup } }, cachingView)
    await visit('/orders')
    await logOut(() => visit('/login'))
    useUser().value = 'Bob'
    await visit('/orders')
    return [text(), errors]
  }

  const throwingOnBlank = (app) => () => {
    const view = app.useOrders(app.useUser())
    return () => view.list.value.trim()
  }

  it('renders no blank view', async () => {
    const app = shop()
    const setup = throwingOnBlank(app)
    expect(await logOutAndComeBack(setup, app)).toEqual(["Bob's orders", []])
  })

  it('renders no blank view if the app has unset the user first', async () => {
    const app = shop()
    const setup = throwingOnBlank(app)
    const logOut = (leave) =>
      app.logOut(() => leave().then(() => (app.useUser.peek().value = undefined)))
    expect(await logOutAndComeBack(setup, { ...app, logOut })).toEqual(["Bob's orders", []])
  })

  it('leaves a second key that comes from the first', async () => {
    const app = shop()
    const useAccount = defineKeyed((user) => ({ id: ref(user) }), { labels })
    function setup() {
      const { list } = app.useOrders(useAccount(app.useUser()).id)
      return () => list.value
    }
    expect(await logOutAndComeBack(setup, app)).toEqual(["Bob's orders", []])
    expect(app.runs).toEqual(['Guest', 'Bob'])
  })

  it("does not move to Ada's key while an async session reloads", async () => {
    const { server, runs, useOrders, useUser, logOut } = shop()
    const useMe = defineShared(async () => (await sleep(2), ref(server.user)), { labels })
    const [user, me] = [useUser(), await useMe.acquire().value]
    const Page = using(() => useOrders(() => `${user.value}/${me.value}`))
    await mountRoutes({ '/orders': Page }, cachingView).visit('/orders', '/')
    await logOut()
    expect(runs).toEqual(['Guest/Guest'])
  })

  it('runs no key while its getter throws', async () => {
    const app = shop()
    function setup() {
      const user = app.useUser()
      const { list } = app.useOrders(() => user.value.match(/Ada|Bob/)[0])
      return () => list.value
    }
    expect(await logOutAndComeBack(setup, app)).toEqual(["Bob's orders", []])
    expect(app.runs).toEqual(['Bob'])
  })
})

describe.each([false, true])('a cached page, if meanwhile starts the session: %s', (starts) => {
  async function logOutOfDocument(keyOf, isLeftBefore = false) {
    const { runs, useOrders, useUser, logOut } = shop()
    const user = useUser()
    function setup() {
      const route = useRoute()
      const id = computed(() => route.params.id)
      const { list } = useOrders(() => keyOf(user.value, id))
      return () => h('p', list.value)
    }
    const pages = { '/documents/:id': { setup }, '/help/:id': using(() => starts && useUser()) }
    const { visit, text, element, errors } = mountRoutes(pages, cachingView)
    await visit('/documents/7')
    const cached = element.firstChild!
    if (isLeftBefore) await visit('/')
    await logOut(() => visit('/help/99'))
    const hidden = cached.textContent
    useUser().value = 'Bob'
    await visit('/documents/7')
    return { runs, hidden, shown: text(), errors }
  }

  it.each([false, true])('loads no key of another route (left before: %s)', async (before) => {
    const keyOf = (user, id) => `${user}/${id.value}`
    expect(await logOutOfDocument(keyOf, before)).toEqual({
      runs: ['Bob/7'],
      hidden: '',
      shown: "Bob/7's orders",
      errors: [],
    })
  })

  it('follows a key that comes from the user alone', async () => {
    const { hidden, errors } = await logOutOfDocument((user) => user)
    expect([hidden, errors]).toEqual(["Guest's orders", []])
  })
})

it('a key does not come from a session that has waited for its turn, and then failed', async () => {
  const { server, runs, useOrders, logOut } = shop()
  const useToken = defineShared(async () => (await sleep(2), ref()), { labels })
  const useMe = defineShared(
    () => {
      useToken()
      if (server.user === 'Guest') throw new Error('401')
      return ref(server.user)
    },
    { labels },
  )
  await mountAda({
    setup: () =>
      (
        (me) => () =>
          useOrders(me.value).list.value
      )(useMe()),
  })
  await sleep(10)
  useToken.acquire()
  await expect(logOut()).rejects.toThrow('401')
  expect(runs).toEqual(['nobody'])
})

it.each(['itself', 'a child'])('a key waits for another of its handle, in %s', async (place) => {
  const { server, runs, logOut } = shop()
  const useQuery = defineKeyed(
    async (path) => (runs.push(path), await sleep(2), ref(path === 'me' ? server.user : path)),
    { labels },
  )
  const me = shallowRef()
  function show(user) {
    const orders = shallowRef()
    useQuery(() => `${user()}'s orders`).then((it) => (orders.value = it))
    return () => orders.value?.value
  }
  const Child = { props: ['user'], setup: (props) => show(() => props.user) }
  function setup() {
    useQuery('me').then((it) => (me.value = it))
    const user = () => me.value?.value
    return place === 'itself' ? show(user) : () => h(Child, { user: user() })
  }
  const { text } = await mountAda({ setup })
  await logOut()
  expect([runs, text()]).toEqual([['me', "Guest's orders"], "Guest's orders"])
})

it("a new run that reads a store's key starts it, if the key has not changed", async () => {
  const useTenant = defineShared(() => ref('acme'), { labels })
  const useConfig = defineKeyed((tenant) => ({ url: ref(tenant) }), { labels })
  const useStore = defineStore('config', () => ({ ...useConfig(useTenant()) }))
  const pinia = createPinia()
  const useLink = defineShared(async () => (await sleep(), { list: ref(useStore(pinia).url) }), {
    labels,
  })
  const { text } = mountApp(listing(useLink), pinia)
  await expect.poll(text).toBe('acme')
  await clearLabel('session')
  expect(text()).toBe('acme')
})

it("a session's new run gets fresh values from a store's getter, whose key is its own", async () => {
  const { server, logOut } = shop()
  const useCart = defineKeyed(() => ref(`${server.user}'s orders`), { labels })
  const useStore = defineStore('cart', () => {
    const cart = useCart(tenant)
    return { title: computed(() => cart.value) }
  })
  const pinia = createPinia()
  const read: string[] = []
  async function loadTenant() {
    await sleep(2)
    if (server.user === 'Guest') read.push(useStore(pinia).title)
    return ref('acme')
  }
  const tenant = await defineShared(loadTenant, { labels })()
  await mountAda({ render: () => useStore(pinia).title })
  await logOut()
  expect(read).toEqual(["Guest's orders"])
})

it.each(['answers', 'fails'])('a page drops a key that restarted, if the next %s', async (how) => {
  const { server, logOut } = shop()
  const session = deferred()
  async function loadMe() {
    if (server.user === 'Guest') await session.promise
    return ref(server.user)
  }
  async function loadOrders(user) {
    if (user !== 'Ada') await session.promise.then(() => sleep(10))
    if (user !== 'Ada' && how === 'fails') throw new Error('401')
    return { list: ref(`${user}'s orders`) }
  }
  const useOrders = defineKeyed(loadOrders, { labels })
  const me = await defineShared(loadMe, { labels })()
  const { text } = await mountAda(listing(() => useOrders(me)))
  const logout = logOut().catch(String)
  await sleep()
  await stage().add(using(() => useOrders('Ada')))
  await sleep()
  session.resolve()
  const expected = how === 'fails' ? ['Error: 401', ''] : [undefined, "Guest's orders"]
  expect([await logout, text()]).toEqual(expected)
})

it('a page that has gone while it awaited a kept key does not start it', async () => {
  const { runs, useOrders, logOut } = shop({ isAsync: true, maxUnused: 5 })
  const app = stage()
  let awaited
  const Page = using(() => (awaited = useOrders('Ada').then(() => 'a result', String)))
  const leave = await app.add(Page)
  await awaited
  await leave()
  useOrders.reset('Ada')
  await logOut(await app.add(Page))
  expect(await awaited).toContain('was cleared before its result came')
  expect(runs).toEqual([])
})

it("a store's key that fails without a user rejects the logout, and not the next login", async () => {
  const { server, useOrders, useUser, logOut } = shop({ isAsync: true })
  const useStore = defineStore('orders', () =>
    ((view) => ({ load: () => view }))(useOrders(useUser())),
  )
  const { text, errors } = mountApp(
    listing(() => useStore().load()),
    createPinia(),
  )
  await expect.poll(text).toBe("Ada's orders")
  server.refuses = 'Guest'
  await expect(logOut(() => (useUser(), sleep(10)))).rejects.toThrow('401')
  errors.length = 0
  await logOut()
  expect(errors).toEqual([new Error('401')])
  useUser().value = 'Bob'
  await expect.poll(text).toBe("Bob's orders")
})

it('a watcher that retries a refused key does not keep the logout going', async () => {
  const { server, runs, useOrders, logOut } = shop({ isAsync: true })
  function setup() {
    const orders = shallowRef()
    watchEffect(async () => (orders.value = await useOrders('Ada').catch(() => {})))
    return () => orders.value?.list.value
  }
  const { text } = await mountAda({ setup })
  server.refuses = 'Ada'
  await expect(logOut()).rejects.toEqual(new Error('401'))
  await sleep(20)
  expect(text()).toBe('')
  expect(runs.length).toBeLessThanOrEqual(3)
})

it('nor does a sync watcher that retries the session of a key', async () => {
  const { server, useOrders, logOut } = shop()
  const load = vi.fn(async () => {
    await sleep(2)
    if (server.user === 'Guest') throw new Error('401')
    return ref(server.user)
  })
  const useMe = defineShared(load, { labels })
  const me = await useMe()
  function setup() {
    useMe()
    const { list } = useOrders(me)
    watchEffect(() => void [me.value, useMe().catch(() => {})], { flush: 'sync' })
    return () => [me.value, list.value]
  }
  const { text } = await mountAda({ setup })
  load.mockClear()
  await expect(logOut()).rejects.toThrow('401')
  expect(text()).toBe("nobody's orders")
  expect(load.mock.calls.length).toBeLessThanOrEqual(4)
})

it('a key does not wait for a run that is awaiting it', async () => {
  const response = deferred()
  const useItem = defineKeyed(async () => (await response.promise, ref()), { labels })
  const useMiddle = defineShared(async () => await useItem(1), { destroy: false })
  const useOuter = defineShared(async () => (await sleep(), await useMiddle()), { labels })
  const Child = using(useMiddle)
  mountApp({ setup: () => (useOuter(), () => h(Child)) })
  const settled = vi.fn()
  clearLabel('session').then(settled)
  await sleep()
  response.resolve()
  await expect.poll(() => settled.mock.calls).toHaveLength(1)
})

describe('a cached page whose key the server refuses to all but Ada', () => {
  async function logOutFromOrder() {
    const { server, runs, useOrders, logOut } = shop({ isAsync: true })
    const fromRoute = () => ((route) => useOrders(() => route.params.id))(useRoute())
    const app = mountRoutes({ '/:id/orders': listing(fromRoute) }, cachingView)
    await app.visit('/7/orders')
    await expect.poll(app.text).toBe("7's orders")
    server.refuses = '7'
    await expect(logOut(() => app.visit('/login'))).rejects.toThrow('401')
    return { ...app, server, runs, logOut }
  }

  it('does not fail the next login', async () => {
    const { runs, logOut, visit, text } = await logOutFromOrder()
    await logOut()
    await logOut()
    await visit('/8/orders')
    await expect.poll(text).toBe("8's orders")
    expect(runs).toEqual(['8'])
  })

  it.each([true, false])('loads again for Ada (her login clears: %s)', async (clears) => {
    const { server, runs, logOut, visit, text } = await logOutFromOrder()
    server.refuses = ''
    runs.length = 0
    if (clears) await logOut()
    await visit('/7/orders')
    await expect.poll(text).toBe("7's orders")
    expect(runs).toEqual(['7'])
  })
})
