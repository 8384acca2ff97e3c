import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import { h, KeepAlive, ref, Suspense, toRef, Transition, watch, withAsyncContext } from 'vue'
import { createMemoryHistory, createRouter, RouterView, useRoute } from 'vue-router'
import {
  bridgeRoutes,
  clearLabel,
  createRegistry,
  defineKeyed,
  defineShared,
  pauseWhenHidden,
} from 'vue-lifetimes'
import { takeLogs } from '../../../support/console'
import { deferred, sleep, thrower } from '../../../support/env'
import { mountApp, using } from '../../../support/mount'

const empty = { render: () => h('p', 'empty') }
const pageOf = (use, name: string, wait?: () => unknown) => {
  const render = (text) => () => h('p', `${name}:${text.value}`)
  if (!wait) return { setup: () => render(use()) }
  return {
    // What `<script setup>` compiles an `await` to.
    async setup() {
      const [waiting, restore] = withAsyncContext(wait)
      await waiting
      restore()
      return render(use())
    },
  }
}
const outIn = (child) =>
  h(
    Transition,
    { mode: 'out-in', css: false, onLeave: (_, done) => setTimeout(done, 40) },
    () => child,
  )
const suspense = (child) => h(Suspense, () => child)

async function start(routes, wrap = (it) => it, guard?, ...plugins) {
  const history = createMemoryHistory()
  const router = createRouter({
    history,
    routes: [...routes, { path: '/empty', component: empty }],
  })
  if (guard) router.beforeEach(guard)
  const slot = ({ Component }) => Component && wrap(h(Component))
  const root = { render: () => h(RouterView, null, slot) }
  const mounted = mountApp(root, router, bridgeRoutes(router), ...plugins)
  await router.isReady()
  await sleep(20)
  return { ...mounted, router }
}

describe.each([
  ['plain routes', (it) => it, undefined],
  ['an out-in Transition', outIn, undefined],
  [
    'KeepAlive in an out-in Transition',
    (it) => outIn(h(KeepAlive, { include: [] }, [it])),
    undefined,
  ],
  ['Suspense', suspense, () => sleep(10)],
  ['Suspense in an out-in Transition', (it) => outIn(suspense(it)), () => sleep(10)],
])('with %s', (_, wrap, wait) => {
  it('what was typed lasts through lazy routes, redirects and the back button', async () => {
    const use = defineShared(() => ref(''))
    const { router, text } = await start(
      [
        { path: '/', component: pageOf(use, 'a', wait) },
        { path: '/old', redirect: '/guarded' },
        { path: '/guarded', component: empty, beforeEnter: () => '/b' },
        { path: '/b', component: () => sleep(10).then(() => pageOf(use, 'b', wait)) },
      ],
      wrap,
    )
    await expect.poll(text).toBe('a:')
    use().value = 'typed'
    await router.push('/old')
    await expect.poll(text).toBe('b:typed')
    await sleep(30)
    router.back()
    await expect.poll(text).toBe('a:typed')
    await router.replace('/empty')
    await expect.poll(() => use.active).toBe(false)
  })
})

describe.each([{}, { destroyAfter: 0 }])('what an earlier guard loads, with %o', (options) => {
  async function guarded(outcome: () => unknown, path = '/b') {
    const use = defineShared(() => ref(''), options)
    const guard = async (to) => {
      if (to.path !== path) return
      use().value = 'loaded'
      await sleep(10)
      return outcome()
    }
    const routes = [
      { path: '/', component: empty },
      { path, component: pageOf(use, 'b') },
    ]
    return { use, ...(await start(routes.slice(path === '/' ? 1 : 0), undefined, guard)) }
  }

  it.each(['/b', '/'])('reaches the page %s', async (path) => {
    const { router, text } = await guarded(() => true, path)
    await router.push(path)
    await expect.poll(text).toBe('b:loaded')
  })

  it.each([() => false, () => '/empty', thrower('broken')])('ends after %s', async (outcome) => {
    const { router, use } = await guarded(outcome)
    router.onError(() => {})
    await router.push('/b').catch(() => {})
    await expect.poll(() => use.active).toBe(false)
  })
})

it("an overtaken navigation's end does not end the newer one", async () => {
  const use = defineShared(() => ref('kept'))
  const [first, second] = [deferred<boolean>(), deferred()]
  const { router } = await start([
    { path: '/', component: empty },
    { path: '/first', component: empty, beforeEnter: () => first.promise },
    { path: '/second', component: empty, beforeEnter: () => second.promise },
  ])
  const lease = use.acquire()
  void router.push('/first')
  await sleep()
  void router.push('/second')
  lease.release()
  first.resolve(false)
  await sleep(30)
  expect(use.active).toBe(true)
  second.resolve()
  await expect.poll(() => use.active).toBe(false)
})

it('an error behind the back button is still logged, and ends the wait', async () => {
  const use = defineShared(() => ref(0))
  const guard = vi.fn()
  const { router } = await start([{ path: '/', component: empty }], undefined, () => guard())
  await router.push('/empty')
  const lease = use.acquire()
  guard.mockImplementation(thrower(new Error('broken')))
  router.back()
  lease.release()
  await expect.poll(() => use.active).toBe(false)
  expect(takeLogs().join()).toContain('broken')
})

it('works in a registry installed later, for keys, and still lets dispose() through', async () => {
  const [use, gate] = [defineKeyed(() => ref(0), { maxUnused: 0 }), deferred()]
  const routes = [
    { path: '/', component: empty },
    { path: '/b', component: () => gate.promise.then(() => empty) },
  ]
  const { router } = await start(routes, undefined, undefined, createRegistry())
  void router.push('/b')
  for (const key of [1, 2]) use.acquire(key).release()
  use.dispose(2)
  expect(use.keys()).toEqual([1])
  gate.resolve()
  await expect.poll(() => use.keys()).toEqual([])
})

it('waits neither for an unrelated Suspense nor for a view that is not rendered', async () => {
  const use = defineShared(() => ref(''))
  const never = { setup: () => new Promise(() => {}) }
  const { router } = await start([
    { path: '/', component: pageOf(use, 'a') },
    { path: '/slow', component: { render: () => suspense(h(never)) } },
    { path: '/parent', component: empty, children: [{ path: 'child', component: empty }] },
  ])
  for (const path of ['/slow', '/parent/child']) {
    await router.push('/')
    await router.push(path)
    await flushPromises()
    expect(use.active).toBe(false)
  }
})

it("a scope's watchers see the new route only if the new page takes the scope", async () => {
  const seen: string[] = []
  const use = defineShared(() => {
    watch(toRef(useRoute(), 'path'), (path) => seen.push(path))
    return ref('')
  })
  const routes = ['/', '/b'].map((path) => ({ path, component: pageOf(use, path) }))
  const { router } = await start(routes, outIn)
  for (const path of ['/b', '/empty']) await router.push(path).then(() => sleep(100))
  expect(seen).toEqual(['/b'])
})

describe('on the way from /product/1 to /user/77', () => {
  /** A handle that notes each id of the route that it would fetch. */
  function fetching(options = {}) {
    const fetched: unknown[] = []
    const use = defineShared(() => {
      const route = useRoute()
      watch(
        () => route.params.id,
        (id) => fetched.push(id),
      )
    }, options)
    return { fetched, use }
  }

  /** Stops in the gap between the two pages. `arrive` ends the gap. */
  async function leave(useProduct, useUser = () => {}) {
    let finishLeaving
    const onLeave = (_, done) => (finishLeaving = done)
    const page = (use) => ({ setup: () => (use(), () => h('p')) })
    const routes = [
      { path: '/', redirect: '/product/1' },
      { path: '/product/:id', component: page(useProduct) },
      { path: '/user/:id', component: page(useUser) },
    ]
    const { router } = await start(routes, (child) =>
      h(Transition, { mode: 'out-in', css: false, onLeave }, () => child),
    )
    await router.push('/user/77')
    await sleep(20)
    return { router, arrive: () => (finishLeaving(), sleep(50)) }
  }

  const through = (use) => defineShared(() => void use())

  it.each([{}, { destroy: false, pauseWhenUnused: true }, { plugins: [pauseWhenHidden] }])(
    'what only a waiting scope uses fetches nothing, with %o',
    async (options) => {
      const { fetched, use } = fetching(options)
      const { arrive } = await leave(through(through(use)))
      await arrive()
      expect([fetched, use.subscribers]).toEqual([[], 0])
    },
  )

  it('it catches up when the new page takes it, or the scope that uses it', async () => {
    for (const takesDirectly of [true, false]) {
      const { fetched, use } = fetching()
      const useOuter = through(through(use))
      const { arrive } = await leave(useOuter, takesDirectly ? use : useOuter)
      expect(fetched).toEqual([])
      await arrive()
      expect(fetched).toEqual(['77'])
    }
  })

  it('a dependency runs on if it is kept, or has another consumer', async () => {
    const [kept, shared] = [fetching({ destroy: false }), fetching()]
    await leave(through(() => (kept.use(), shared.use())))
    expect([kept.fetched, shared.fetched]).toEqual([['77'], []])
    shared.use.acquire()
    await sleep()
    expect(shared.fetched).toEqual(['77'])
  })

  it('a dependency that outlives the wait runs again', async () => {
    const { fetched, use } = fetching({ destroyAfter: 10_000 })
    await (await leave(through(use))).arrive()
    expect(fetched).toEqual(['77'])
  })

  it('a run that a reset starts in the gap is paused too', async () => {
    const { fetched, use } = fetching()
    const { router } = await leave(use)
    use.reset()
    await router.push('/user/78')
    await sleep(20)
    expect([fetched, use.active]).toEqual([[], true])
  })

  it('a waiting scope stays with its key, even when it is read', async () => {
    const useItem = defineKeyed((id) => ({ id: ref(id) }))
    const use = defineShared(() => {
      const route = useRoute()
      return useItem(() => route.params.id as string)
    })
    const { arrive } = await leave(use, use)
    expect([use.peek().id.value, useItem.keys()]).toEqual(['1', ['1']])
    await arrive()
    expect(useItem.keys()).toEqual(['77'])
  })

  it('what a guard started for an overtaken navigation fetches nothing', async () => {
    const { fetched, use } = fetching()
    const { router } = await start([
      { path: '/', component: empty },
      { path: '/product/:id', component: empty, beforeEnter: () => (use(), sleep(30)) },
      { path: '/user/:id', component: empty },
    ])
    void router.push('/product/1')
    await sleep()
    await router.push('/user/77')
    await sleep(50)
    expect([fetched, use.active]).toEqual([[], false])
  })
})

it('a logout that outlasts a navigation leaves nothing paused', async () => {
  const [language, seen] = [ref('en'), []]
  const usePreferences = defineShared(() => void watch(language, (it) => seen.push(it)))
  const useSession = defineShared(() => void usePreferences(), { labels: ['session'] })
  const Header = using(useSession)
  const { router } = await start([{ path: '/', component: empty }], (page) =>
    h('div', [h(Header), page]),
  )
  void router.push('/empty')
  await clearLabel('session', () => sleep(50))
  language.value = 'de'
  await sleep()
  expect(seen).toEqual(['de'])
})

it('a scope that a leaving page shares with a waiting scope fetches nothing', async () => {
  const fetched = vi.fn()
  const useProduct = defineShared(() => (watch(toRef(useRoute(), 'path'), fetched), ref('')))
  const useCart = defineShared(() => useProduct())
  const { app, router } = await start([
    { path: '/', component: empty },
    { path: '/product', component: pageOf(useProduct, 'product') },
  ])
  const lease = app.runWithContext(useCart.acquire)
  await router.push('/product').then(flushPromises)
  fetched.mockClear()
  const navigation = router.push('/empty')
  lease.release()
  await navigation.then(flushPromises)
  expect(fetched).not.toHaveBeenCalled()
})

it('refuses what is not a router', () => {
  expect(() => bridgeRoutes(createRouter as never)).toThrow('the argument is not a router')
})

it.each(['push', 'replace'])('passes on every argument of %s', async (name) => {
  const routes = [{ path: '/:any(.*)', component: empty }]
  const router = createRouter({ history: createMemoryHistory(), routes })
  const navigate = vi.spyOn(router, name)
  mountApp(empty, router, bridgeRoutes(router))
  const base = router.resolve('/bob/profile')
  await router[name]('./orders', base)
  expect(navigate).toHaveBeenLastCalledWith('./orders', base)
})
