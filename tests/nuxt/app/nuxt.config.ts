declare const process: { env: Record<string, string | undefined> }

export default defineNuxtConfig({
  modules: ['vue-lifetimes/nuxt'],
  lifetimes: { allowInPayload: ['meant'], persist: true, bridgeRoutes: !process.env.ASYNC_CONTEXT },
  compatibilityDate: '2026-01-01',
  telemetry: false,
  // The server build needs no hot reload socket, and Vite would open one on every interface.
  // @ts-expect-error Nuxt passes it on, but does not type it.
  vite: { $server: { server: { ws: false } } },
  devtools: { enabled: false },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }] } },
  experimental: { asyncContext: !!process.env.ASYNC_CONTEXT, componentIslands: true },
  routeRules: { '/cached': { swr: 1 } },
  nitro: { prerender: { routes: ['/static'] } },
})
