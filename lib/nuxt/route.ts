import { effect, shallowReactive, shallowRef } from 'vue'
import type { Caller } from '../core/caller/caller'
import type { Extension } from '../core/handle/extension'
import { asComponent } from '../core/lifetime/holders'
import type { Provides } from '../core/vue/app'
import { after } from '../core/vue/app-hooks'
import { detachedScope } from '../core/vue/effect-scope'
import type { NuxtApp, Route, Router } from './nuxt-app'

/**
 * Outside a page, Nuxt's route stays on the old page until the new one is shown. That suits the
 * scopes that are there already. One that starts meanwhile gets the route being entered.
 */
export function routeBeingEntered(nuxtApp: NuxtApp, routeKey: symbol): Extension {
  let navigation: Navigation | undefined
  onRouter(nuxtApp, (router) => (navigation = new Navigation(nuxtApp, router)))

  /** The route of the page or run that is calling, if it has one of its own. */
  function routeOf({ run, holder, instance }: Caller): Route | undefined {
    if (run && !asComponent(holder)) return (run.injectable[routeKey] ?? nuxtApp._route) as Route
    const provided = instance?.provides[routeKey] as Route | undefined
    return provided === nuxtApp._route ? undefined : provided
  }

  return {
    name: 'nuxt route',
    onCreate(scope, caller) {
      // A private scope, and one of useStateEffect, injects from its page.
      if (scope.injectable || !navigation?.isUnderWay()) return
      const { fullPath } = navigation.target()
      const isLeaving = (routeOf(caller)?.fullPath ?? fullPath) !== fullPath
      if (isLeaving) return
      scope.injectable = Object.create(scope.host.provides) as Provides
      scope.injectable[routeKey] = navigation.routeFromNowOn()
    },
  }
}

/** As the router is installed, which is before Nuxt adds the guard that runs the middleware. */
function onRouter({ vueApp }: NuxtApp, callback: (router: Router) => void): void {
  let isFound = false
  after(vueApp, 'use', () => {
    const router = vueApp.config.globalProperties.$router as Router | undefined
    if (isFound || !router) return
    isFound = true
    callback(router)
  })
}

class Navigation {
  /** The target of a navigation that is still in its middleware. */
  private readonly unconfirmed = shallowRef<Route>()

  constructor(
    private readonly nuxtApp: NuxtApp,
    private readonly router: Router,
  ) {
    // A cancelled navigation ends only after its successor has begun.
    const end = (to: Route): void => {
      const latest = this.unconfirmed.value
      if (latest === to || latest === to.redirectedFrom) this.unconfirmed.value = undefined
    }
    router.beforeEach((to) => {
      this.unconfirmed.value = to
    })
    router.afterEach(end)
    router.onError((_, to) => end(to))
  }

  target(): Route {
    return this.unconfirmed.value ?? this.router.currentRoute.value
  }

  isUnderWay(): boolean {
    return !!this.nuxtApp._route && this.target().fullPath !== this.nuxtApp._route.fullPath
  }

  /** The target for as long as this navigation lasts, and Nuxt's own route ever after. */
  routeFromNowOn(): Route {
    const isOver = shallowRef(false)
    const effects = detachedScope()
    effects.run(() =>
      effect(() => {
        if (this.isUnderWay()) return
        isOver.value = true
        effects.stop()
      }),
    )
    const route = {}
    for (const key of Object.keys(this.nuxtApp._route) as (keyof Route)[]) {
      const get = (): unknown => (isOver.value ? this.nuxtApp._route : this.target())[key]
      Object.defineProperty(route, key, { get, enumerable: true })
    }
    return shallowReactive(route as Route)
  }
}
