import { useQueryClient } from '@tanstack/vue-query'
import { flushPromises, mount } from '@vue/test-utils'
import { defineStore } from 'pinia'
import { afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { clearLabel, createRegistry, defineShared } from 'vue-lifetimes'
import { WebSocket, WebSocketServer } from 'ws'
import { takeLogs } from '../support/console'
import { deferred } from '../support/env'
import { consume, mountApp, using } from '../support/mount'
import { load } from './load'

afterEach(() => vi.unstubAllGlobals())

async function loadLogin(file: string) {
  sessionStorage.clear()
  localStorage.clear()
  const loaded = await load(`docs/recipes/login.md/${file}`)
  const { persistence } = await load('docs/recipes/login.md/persistence.ts')
  mountApp({ render: () => null }, persistence)
  return loaded
}

it('login and logout: a late answer does not bring the old orders back', async () => {
  const { useSession, useOrders, logIn, logOut } = await loadLogin('session.ts')
  const orders = deferred<Response>()
  vi.stubGlobal('fetch', async (url: string, { body } = {}) =>
    url === '/api/orders'
      ? orders.promise
      : new Response('ada', { status: body === 'wrong' ? 401 : 200 }),
  )
  const { got, text } = consume(
    () => ({ ...useSession(), ...useOrders() }),
    (it) => [it.user.value, it.orders.value.length],
  )
  await expect(logIn('wrong')).rejects.toThrow('The password is wrong')
  await logIn('right')
  await expect.poll(text).toBe('ada,0')
  const loading = got.load()
  await logOut()
  orders.resolve(new Response('["tea"]'))
  expect(await loading).toEqual(['tea'])
  await flushPromises()
  expect(text()).toBe(',0')
})

it('login and logout: a 401 logs out once, and so does a server that is down', async () => {
  const { useSession, useOrders, logOut } = await loadLogin('session.ts')
  const { router } = await load('docs/recipes/login.md/router.ts')
  const fetch = vi.fn(async () => new Response('', { status: 401 }))
  vi.stubGlobal('fetch', fetch)
  const { got } = consume(() => ({ ...useSession(), ...useOrders() }))
  const state = () => [got.user.value, router.currentRoute.value.path, fetch.mock.calls.length]

  got.user.value = 'ada'
  await router.push('/')
  await expect(got.load()).rejects.toThrow('401')
  await expect.poll(state).toEqual([undefined, '/login', 2])

  got.user.value = 'ada'
  await router.push('/')
  fetch.mockRejectedValue(new TypeError('Failed to fetch'))
  await expect(logOut()).rejects.toThrow('Failed to fetch')
  expect(state()).toEqual([undefined, '/login', 3])
})

it('login and logout: only a remembered user is there in a new tab', async () => {
  const { useSession, logIn } = await loadLogin('session.ts')
  vi.stubGlobal('fetch', async (_, { body }) => new Response(body))
  const seen = []
  for (const remember of [false, true]) {
    await logIn('ada', remember)
    useSession.dispose()
    sessionStorage.clear()
    seen.push(useSession().user.value)
  }
  expect(seen).toEqual([undefined, 'ada'])
})

it('login and logout: a scope that fails without a user does not stop the login', async () => {
  const { useSession, logIn } = await loadLogin('session.ts')
  vi.stubGlobal('fetch', async (_, { body }) => new Response(body))
  async function loadInbox() {
    if (!useSession().user.value) throw new Error('/inbox answered 401')
  }
  await logIn('ada')
  await consume(defineShared(loadInbox, { labels: ['session'] })).got
  await logIn('bob')
  expect(useSession().user.value).toBe('bob')
  expect(takeLogs()).toEqual([expect.stringContaining('/inbox answered 401')])
})

it('login and logout: a /me that answers 401 is nobody, and the logout resolves', async () => {
  const { useMe } = await loadLogin('me.ts')
  vi.stubGlobal('fetch', async () => new Response('ada@example.com'))
  const { email } = await consume(useMe).got
  await clearLabel('session', () =>
    vi.stubGlobal('fetch', async () => new Response('', { status: 401 })),
  )
  expect(email.value).toBe(undefined)
})

it("login and logout: the root shows the button's error, and the query cache is emptied", async () => {
  sessionStorage.clear()
  localStorage.clear()
  document.body.innerHTML = '<div id="app"></div>'
  const { app } = await load('docs/recipes/login.md/main.ts')
  onTestFinished(() => app.unmount())
  const { logIn } = await load('docs/recipes/login.md/session.ts')
  const { router } = await load('docs/recipes/login.md/router.ts')
  const queryClient = app.runWithContext(useQueryClient)
  const useInbox = defineStore('inbox', { state: () => ({ mail: '' }), labels: ['session'] })
  const text = () => document.body.textContent
  const answer = deferred<Response>()
  vi.stubGlobal('fetch', async (url) =>
    url === '/api/login' ? new Response('ada') : answer.promise,
  )

  await logIn('right')
  await router.push('/')
  queryClient.setQueryData(['mail'], (useInbox().mail = "Ada's mail"))
  await expect.poll(text).toBe('Log out adaYour orders')
  document.querySelector('button')!.click()
  await expect.poll(text).toBe('One moment…')
  answer.reject(new TypeError('Failed to fetch'))
  await expect.poll(text).toMatch(/^The server did not answer.*Please log in$/)
  expect(queryClient.getQueryData(['mail'])).toBe(undefined)
  expect(useInbox().mail).toBe('')
})

it("Pinia's stores: the logout request has the token, and the next store has none", async () => {
  await load('docs/pinia.md/main.ts')
  const { useAuth } = await load('docs/pinia.md/stores.ts')
  const { logOut } = await load('docs/pinia.md/log-out.ts')
  const fetch = vi.fn()
  vi.stubGlobal('fetch', fetch)
  useAuth().token = 'secret'
  await logOut()
  expect(fetch.mock.calls[0][1].headers).toEqual({ Authorization: 'secret' })
  expect(useAuth().token).toBe('')
})

it('a WebSocket: one connection, which reconnects on a reset and closes after its consumers', async () => {
  const { useRoom } = await load('docs/recipes/websocket.md/room.ts')
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  await new Promise((resolve) => server.once('listening', resolve))
  let connections = 0
  server.on('connection', (socket) => {
    const number = ++connections
    socket.on('message', (text) => socket.send(`${text} ${number}`))
  })
  vi.stubGlobal('WebSocket', WebSocket)
  const url = `ws://127.0.0.1:${server.address().port}`
  const consumers = [1, 2].map(() => consume(() => ({ ...useRoom(url) })))
  try {
    for (const expected of ['hello 1', 'hello 2']) {
      if (expected === 'hello 2') useRoom.reset(url)
      await vi.waitUntil(() => consumers[0].got.isOpen.value, 10_000)
      consumers[0].got.send('hello')
      await expect.poll(() => consumers[1].got.messages.value).toEqual([expected])
    }
    for (const { unmount } of consumers) unmount()
    await expect.poll(() => server.clients.size).toBe(0)
  } finally {
    server.close()
  }
})

it('a form: validates, submits and clears, again and again', async () => {
  const wrapper = mount((await load('docs/recipes/form.md/SignUpForm.vue')).default)
  for (const email of ['ada@example.com', 'bob@example.com']) {
    await wrapper.find('form').trigger('submit')
    await expect.poll(() => wrapper.find('p').text()).toBe('Enter an address.')
    await wrapper.find('input').setValue(email)
    await wrapper.find('form').trigger('submit')
    await expect.poll(() => wrapper.emitted('save')?.at(-1)).toEqual([{ email }])
    await wrapper.find('[type=button]').trigger('click')
    expect(wrapper.find('input').element.value).toBe('')
  }
  expect(wrapper.emitted('save')).toHaveLength(2)
  wrapper.unmount()
})

it.each([[[]], [[createRegistry()]]])(
  "dialogs: one outside the app has the app's cart: %#",
  async (plugins) => {
    const { useCart, confirmEmptying } = await load('docs/recipes/dialogs.md/confirm.ts')
    mountApp(
      using(() => useCart().items.value.push('tea', 'cake')),
      ...plugins,
    )
    confirmEmptying()
    const button = document.querySelector('dialog button')!
    expect([button.textContent, useCart.subscribers]).toEqual(['Remove 2 items', 2])
    button.click()
    expect([useCart().items.value, useCart.subscribers]).toEqual([[], 1])
  },
)

it('persistence: the theme is kept, and a logout forgets the token', async () => {
  const { useTheme, useToken, logOut } = await load('docs/recipes/persistence.md/stored.ts')
  localStorage.setItem('theme', 'dark')
  localStorage.setItem('token', 'secret')
  const [theme, token] = consume(() => [useTheme(), useToken()]).got
  await flushPromises()
  expect([theme.value, token.value]).toEqual(['dark', 'secret'])
  logOut()
  expect([theme.value, token.value, localStorage.getItem('token')]).toEqual(['dark', null, null])
})
