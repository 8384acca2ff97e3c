// Builds an app's router.
import { h } from 'vue'
import { createMemoryHistory, createRouter, type RouteRecordRaw } from 'vue-router'
import { componentFor } from './components'
import type { Page } from './page'
import { checkShown, notePageShown } from './promises'
import { Refusal } from './world'

export function routerFor(page: Page) {
  const { plan, world } = page
  const routes = plan.pages.map(({ main, side, guard, lazy }, index): RouteRecordRaw => {
    const name = `page${index}`
    const Main = componentFor(page, name, main, plan.suspense)
    const load = () => world.delay(`the code of ${name}`).then(() => Main)
    return {
      path: `/${name}/:id`,
      components: {
        default: lazy ? load : Main,
        ...(side && { side: componentFor(page, `${name}'s sidebar`, side) }),
      },
      async beforeEnter() {
        if (!guard) return
        const who = `${name}'s guard`
        const taken = page.handles.take(guard, who, 'guard')
        checkShown(page, who, page.handles.read(taken instanceof Promise ? await taken : taken))
      },
    }
  })
  routes.push({ path: '/login', component: { render: () => h('div') } })

  const history = createMemoryHistory()
  history.replace('/page0/1')
  const router = createRouter({ history, routes })
  // A navigation says in its query what this guard is to do with it.
  router.beforeEach(async ({ path, query }) => {
    if (query.slow) await world.delay(`the guard's answer for ${path}`)
    if (query.guard === 'throws') throw new Refusal('The guard threw.')
    return query.guard === 'redirects' ? '/login' : query.guard !== 'refuses'
  })
  router.afterEach(({ path }, _, failure) => {
    world.note(failure ? `the router gives up on ${path}` : `the route is ${path}`)
    if (!failure && path !== '/login') notePageShown(page)
  })
  router.onError((error) => world.caught(error))
  return router
}
