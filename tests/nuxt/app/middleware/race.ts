export default defineNuxtRouteMiddleware(async (to) => {
  await sharedPause(Number(to.query.middleware))
  useGate().value = useVisitor().name.value
})
