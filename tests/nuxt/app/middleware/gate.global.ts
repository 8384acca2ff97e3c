export default defineNuxtRouteMiddleware(async (to) => {
  useGate()
  if (to.path === '/bare') return
  await pause()
  if (import.meta.server) useGate().value = String(to.query.user)
  if (to.query.fail === 'middleware') return abortNavigation(createError('middleware failed'))
  if (to.query.fail === 'redirect') return navigateTo('/other')
})
