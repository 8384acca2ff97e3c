import { flushPromises } from '@vue/test-utils'
import { expect, it, vi } from 'vitest'
import { h, ref, watch } from 'vue'
import { bridgeRoutes, clearLabel, defineShared } from 'vue-lifetimes'
import {
  createMemoryHistory,
  createRouter,
  onBeforeRouteLeave,
  RouterView,
  useRouter,
} from 'vue-router'
import { inBoundary, showing } from '../../../support/boundary'
import { deferred } from '../../../support/env'
import { mountApp } from '../../../support/mount'

async function mountBridged(routes) {
  const router = createRouter({ history: createMemoryHistory(), routes })
  const app = mountApp(
    inBoundary(() => h(RouterView)),
    router,
    bridgeRoutes(router),
  )
  await flushPromises()
  return { ...app, router }
}

it('a leave guard of the old page cannot stop the logout', async () => {
  const { router, text } = await mountBridged([
    { path: '/', component: showing(() => onBeforeRouteLeave(() => false)) },
    { path: '/login', component: showing(() => () => 'Log in') },
  ])
  await clearLabel('session', () => router.push('/login'))
  expect(text()).toBe('Log in')
})

it('what a guard starts in the logout waits for its page', async () => {
  const start = vi.fn(() => ref('providers'))
  const useProviders = defineShared(start)
  const { router } = await mountBridged([
    { path: '/', component: showing(() => {}) },
    {
      path: '/login',
      component: showing(() => void useProviders()),
      beforeEnter: () => void useProviders(),
    },
  ])
  await clearLabel('session', async () => {
    await router.push('/login')
    await flushPromises()
  })
  expect(start).toHaveBeenCalledOnce()
})

it('a navigation that is under way keeps nothing of the old pages for the new', async () => {
  const useSearch = defineShared(() => ref(''))
  const Page = showing(() => {
    const search = useSearch()
    return () => search.value
  })
  const { router, text } = await mountBridged([
    { path: '/', component: Page },
    { path: '/slow', component: Page, beforeEnter: () => deferred().promise },
    { path: '/login', component: Page },
  ])
  useSearch.peek().value = "Ada's search"
  router.push('/slow')
  await clearLabel('session', () => router.push('/login'))
  expect(text()).toBe('')
})

it('a scope that two views share through others does not fetch for the next route', async () => {
  const fetched: string[] = []
  const useFeed = defineShared(() => watch(useRouter().currentRoute, (it) => fetched.push(it.path)))
  const [Main, Side] = [1, 2].map(() => {
    const usePart = defineShared(() => useFeed())
    return showing(() => void usePart())
  })
  const router = createRouter({
    history: createMemoryHistory(),
    routes: [
      { path: '/', components: { default: Main, side: Side } },
      { path: '/help', component: showing(() => {}) },
    ],
  })
  const views = () => [h(RouterView), h(RouterView, { name: 'side' })]
  mountApp(inBoundary(views), router, bridgeRoutes(router))
  await flushPromises()
  // The second view is now younger than the first one's page.
  await clearLabel('session')
  await router.push('/help')
  await flushPromises()
  expect(fetched).toEqual([])
})
