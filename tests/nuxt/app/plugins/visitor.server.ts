export default defineNuxtPlugin(async () => {
  const query = useRequestURL().searchParams
  const before = useVisitor()
  // That page is for a runtime on which nothing works after an await here.
  if (useRequestURL().pathname === '/bare') return
  await pause()
  useVisitor().name.value = query.get('user') ?? 'static'
  await pause()
  before.tags.value.clear()
  useVisitor().token.value = useVault().value = ['top', 'secret'].join('-')
  useLate().value = 'from the server'
  if (query.get('fail') === 'plugin') throw createError('plugin failed')
})
