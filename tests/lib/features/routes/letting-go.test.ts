import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createApp, createCommentVNode, h, KeepAlive, ref, Suspense, Transition } from 'vue'
import { bridgeRoutes, defineShared } from 'vue-lifetimes'
import { createMemoryHistory, createRouter, RouterView, useRoute } from 'vue-router'
import { takeLogs } from '../../../support/console'
import { deferred, sleep, thrower } from '../../../support/env'
import { mountApp } from '../../../support/mount'

beforeEach(() => void vi.useFakeTimers())

const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms)
const blank = () => ({ render: () => h('p') })
const outIn = (child, onLeave?) => h(Transition, { mode: 'out-in', css: false, onLeave }, child)
const useDraft = defineShared(() => ref(''))
const editor = () => ({
  setup: () =>
    (
      (draft) => () =>
        h('p', draft.value)
    )(useDraft()),
})
const routerOf = (routes) => createRouter({ history: createMemoryHistory(), routes })

/** Starts on a page that holds the draft. */
async function start(render, ...routes) {
  const router = routerOf([{ path: '/', component: editor() }, ...routes])
  const mounted = mountApp({ render }, router, bridgeRoutes(router))
  // Also for the timer that Vue's development build sets for its devtools.
  await pass(3000)
  useDraft().value = 'typed'
  return { ...mounted, router }
}

const never = { setup: () => new Promise(() => {}) }
const nothing = { render: () => null }

describe.each([
  ['an empty Transition', () => outIn(() => null)],
  ['a Transition with a false v-if', () => outIn(() => createCommentVNode('v-if'))],
  ['a Transition whose child renders nothing', () => outIn(() => h(nothing))],
  ['an empty KeepAlive', () => outIn(() => h(KeepAlive, [createCommentVNode()]))],
  ['a Suspense that never resolves', () => h(Suspense, () => h(never))],
])('beside %s', (_, unrelated) => {
  it.each([
    ['a named view', { path: '/b', components: { default: blank(), sidebar: blank() } }],
    ['a child', { path: '/b', component: blank(), children: [{ path: '', component: blank() }] }],
  ])('it lets go at once, though %s is not rendered', async (_, route) => {
    const { router } = await start(() => [h(RouterView), unrelated()], route)
    await router.push('/b')
    await pass(0)
    expect([useDraft.active, vi.getTimerCount()]).toEqual([false, 0])
  })

  it('it lets go at once, when that stands in for a child that the route has not', async () => {
    const component = { render: () => h(RouterView, unrelated) }
    const { router } = await start(() => h(RouterView), { path: '/b', component })
    await router.push('/b')
    await pass(0)
    expect([useDraft.active, vi.getTimerCount()]).toEqual([false, 0])
  })

  it('it lets go in the end, though no view is rendered', async () => {
    const render = () => [useRoute().path === '/' && h(RouterView), unrelated()]
    const { router } = await start(render, { path: '/b', component: blank() })
    await router.push('/b')
    await pass(5100)
    expect([useDraft.active, vi.getTimerCount()]).toEqual([false, 0])
  })
})

describe('it waits', () => {
  const slowly = (_, done) => setTimeout(done, 20_000)
  const after = (ms: number, page) => ({ setup: () => sleep(ms).then(() => () => h(page)) })
  const view = (wrap) => () => h(RouterView, ({ Component }) => Component && wrap(Component))
  const keyed = (child) => h('div', { key: useRoute().path }, [child])

  it.each([
    [
      'a slow page',
      view((page) => h(Suspense, { timeout: 0 }, { default: () => page, fallback: () => h('i') })),
      after(20_000, editor()),
    ],
    ['a slow transition', view((page) => outIn(() => keyed(page), slowly)), editor()],
    [
      'a slow transition around the view',
      () => outIn(() => keyed(h(RouterView, { route: { ...useRoute() } })), slowly),
      editor(),
    ],
  ])('for %s, however long', async (_, render, component) => {
    const { router, text } = await start(render, { path: '/b', component })
    await router.push('/b')
    await pass(19_000)
    expect([useDraft.active, useDraft.subscribers]).toEqual([true, 0])
    await pass(2000)
    expect([text(), vi.getTimerCount()]).toEqual(['typed', 0])
  })

  it('for an async layout that has yet to render its view', async () => {
    const layout = after(1000, RouterView)
    const { router, text } = await start(() => h(RouterView), {
      path: '/b',
      component: { render: () => h(Suspense, () => h(layout)) },
      children: [{ path: '', component: editor() }],
    })
    await router.push('/b')
    await pass(1100)
    expect([text(), vi.getTimerCount()]).toEqual(['typed', 0])
  })
})

it('an app that never mounts lets go', async () => {
  const router = routerOf([{ path: '/', component: blank(), beforeEnter: () => void useDraft() }])
  createApp(blank()).use(router).use(bridgeRoutes(router))
  await pass(1000)
  expect(useDraft.active).toBe(true)
  await pass(4100)
  expect([useDraft.active, vi.getTimerCount()]).toEqual([false, 0])
})

it('an app that unmounts while its page is coming leaves no timer', async () => {
  const render = () => h(RouterView, ({ Component }) => Component && h(Suspense, () => Component))
  const { router, unmount } = await start(render, { path: '/b', component: never })
  await router.push('/b')
  await pass(100)
  unmount()
  expect([useDraft.active, vi.getTimerCount()]).toEqual([false, 0])
})

describe('the back button', () => {
  it('lets go though an afterEach hook throws', async () => {
    const { router } = await start(() => h(RouterView), { path: '/b', component: blank() })
    await router.push('/b')
    await router.push('/')
    router.afterEach(thrower('broken'))
    router.back()
    await pass(100)
    expect(useDraft.active).toBe(false)
  })

  it('is not ended by the error of a navigation that it overtook', async () => {
    const [older, newer] = [deferred(), deferred()]
    const { router } = await start(
      () => h(RouterView),
      { path: '/b', component: blank() },
      { path: '/c', component: blank(), beforeEnter: () => older.promise },
    )
    await router.push('/b')
    const lease = useDraft.acquire()
    router.push('/c').catch(() => {})
    await pass(0)
    router.beforeEach(() => newer.promise)
    router.back()
    lease.release()
    older.reject(new Error('broken'))
    await pass(100)
    expect([useDraft.active, takeLogs().join()]).toEqual([true, expect.stringContaining('broken')])
  })

  it('holds nothing when the router ignored it, during a first navigation that is refused', async () => {
    const router = routerOf([{ path: '/:any', component: blank() }])
    for (const path of ['/a', '/b']) router.options.history.push(path)
    router.beforeEach(() => (useDraft(), sleep(10).then(() => false)))
    mountApp(blank(), router, bridgeRoutes(router))
    router.back()
    await pass(100)
    takeLogs()
    expect(useDraft.active).toBe(false)
  })
})
