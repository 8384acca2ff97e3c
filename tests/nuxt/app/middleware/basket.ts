export default defineNuxtRouteMiddleware(() => {
  if (import.meta.client) Object.assign(window, { basketInMiddleware: useBasket().value.join() })
})
