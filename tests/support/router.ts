import { flushPromises } from '@vue/test-utils'
import { h, KeepAlive } from 'vue'
import { createMemoryHistory, createRouter, RouterView } from 'vue-router'
import { mountApp } from './mount'

export const cachingView = {
  render: () => h(RouterView, null, ({ Component }) => h(KeepAlive, [Component && h(Component)])),
}

/** Mounts an app of these pages, by path. Any other path shows nothing. */
export function mountRoutes(pages: Record<string, object>, root: object = RouterView, ...plugins) {
  const routes = Object.entries({ '/:other(.*)*': { render: () => null }, ...pages }).map(
    ([path, page]) => ('components' in page ? { path, ...page } : { path, component: page }),
  )
  const router = createRouter({ history: createMemoryHistory(), routes })
  return {
    ...mountApp(root, ...plugins, router),
    router,
    async visit(...paths: string[]) {
      for (const path of paths) {
        await router.push(path)
        await flushPromises()
      }
    },
  }
}
