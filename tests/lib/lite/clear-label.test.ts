// A logout with a boundary, in both entries. tests/lib/features/boundary has the boundary itself.
import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { computed, createApp, h, onUnmounted, reactive, ref } from 'vue'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { labelStores } from 'vue-lifetimes/pinia'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { beginLogout, inBoundary, keptSession, session, showing } from '../../support/boundary'
import { takeLogs } from '../../support/console'
import { onBothEntries } from '../../support/entries'
import { deferred, isDev, thrower } from '../../support/env'
import { consume, mountApp } from '../../support/mount'

function mountPage(setup, ...plugins) {
  const Page = showing(setup)
  return mountApp(
    inBoundary(() => h(Page)),
    ...plugins,
  )
}

const asGuard = (task) => createApp({}).runWithContext(task)

/** The first entry makes the handles, and the second logs out. */
function logoutTests({ defineKeyed, defineShared }: typeof lite, { clearLabel }: typeof lite) {
  const defineToken = (options) => defineShared(() => ({ token: ref<string>() }), options)

  describe('in meanwhile', () => {
    it.each([keptSession, session])(
      'peek has the token, and a call is fresh: %j',
      async (options) => {
        const useAuth = defineToken(options)
        mountPage(() => void (useAuth(), onUnmounted(() => useAuth())))
        useAuth.peek()!.token.value = 'Ada'
        const seen = []
        await clearLabel('session', async () => {
          await flushPromises()
          seen.push(useAuth.peek()?.token.value, asGuard(useAuth).token.value)
          useAuth.peek()!.token.value = 'Ada, by a late token refresh'
        })
        expect([...seen, useAuth.peek()!.token.value]).toEqual(['Ada', undefined, undefined])
      },
    )

    it('a scope without the label ends with its page, unless a cleared run had used it', async () => {
      const [useSearch, connect] = [defineShared(() => ({})), vi.fn()]
      const useSocket = defineShared(connect)
      const useChat = defineShared(() => void useSocket(), session)
      mountPage(() => void useSearch())
      consume(useChat)
      const finish = await beginLogout(clearLabel)
      expect(useSearch.active).toBe(false)
      await finish()
      expect(connect).toHaveBeenCalledOnce()
      expect(useSocket.subscribers).toBe(1)
    })
  })

  describe("a module's view", () => {
    it('starts a kept scope on its next use, and not before', async () => {
      const start = vi.fn(() => ({ token: ref('guest') }))
      const useAuth = defineShared(start, keptSession)
      const { token } = useAuth()
      token.value = 'Ada'
      mountPage(() => {})
      await clearLabel('session')
      expect(start).toHaveBeenCalledOnce()
      expect(token.value).toBe('guest')
      useAuth().token.value = 'Bob'
      expect(token.value).toBe('Bob')
    })

    it('is blank if its scope has ended, whatever was destructured', async () => {
      const useUser = defineShared(
        () => ({
          id: 7,
          list: ref(['Ada']),
          form: reactive({ name: 'Ada' }),
          account: { name: ref('Ada') },
          get: () => 'Ada',
        }),
        session,
      )
      let isShown = true
      mountPage(() => void (isShown && useUser()))
      const view = asGuard(useUser)
      const { list, form, account, get } = view
      await clearLabel('session', () => (isShown = false))
      const values = [view.id, form.name, account.name.value, get()]
      expect({ list: list.value, values }).toEqual({ list: [], values: Array(4).fill(undefined) })
    })

    it('shows nobody if the next result lacks what it had', async () => {
      let cookie = 'Ada'
      const useMe = defineShared(async () => (cookie ? { name: ref(cookie) } : null), keptSession)
      const { name } = await useMe()
      mountPage(() => {})
      await clearLabel('session', () => (cookie = ''))
      await useMe()
      expect(name.value).toBe(undefined)
    })
  })

  describe('keys', () => {
    it('end if nobody holds them, and one that a store follows moves to the next user', async () => {
      let cookie = 'Ada'
      const started: string[] = []
      const useUser = defineShared(() => ref(cookie), keptSession)
      const useOrders = defineKeyed((id: string) => (started.push(id), ref(id)), {
        ...session,
        maxUnused: 5,
      })
      const useStore = defineStore('orders', () => ({ orders: useOrders(useUser()) }))
      mountPage(() => void useStore(), createPinia())
      useOrders.acquire('archive of Ada').release()
      started.length = 0
      await clearLabel('session', () => (cookie = 'Bob'))
      expect({ started, keys: useOrders.keys() }).toEqual({ started: ['Bob'], keys: ['Bob'] })
      expect(useStore().orders).toBe('Bob')
    })
  })

  describe('an async scope', () => {
    it('gives a waiting guard the next result', async () => {
      const responses = [deferred(), deferred()]
      let runs = 0
      const useMe = defineShared(async () => ref(await responses[runs++].promise), keptSession)
      const guard = asGuard(useMe).then((it) => it.value)
      mountPage(() => {})
      const logout = clearLabel('session')
      responses[0].resolve('Ada')
      responses[1].resolve('Bob')
      await logout
      expect(await guard).toBe('Bob')
    })

    it('that had ended gives that guard an error', async () => {
      const response = deferred()
      const useReport = defineShared(async () => ref(await response.promise), session)
      const { unmount } = consume(useReport)
      const guard = asGuard(useReport).then((it) => it.value)
      unmount()
      mountPage(() => {})
      await clearLabel('session')
      response.resolve('Ada')
      await expect(guard).rejects.toThrow('was cleared before its result came')
    })

    it('without the label does not pass the old user on while it reloads', async () => {
      const useAuth = defineToken(keptSession)
      let response = Promise.resolve()
      const useHeader = defineShared(
        async () => {
          const { token } = useAuth()
          await response
          return { header: computed(() => token.value) }
        },
        { destroy: false },
      )
      useAuth().token.value = 'Ada'
      const { header } = await useHeader()
      response = deferred().promise
      useHeader.reset()
      mountPage(() => {})
      await clearLabel('session')
      expect(header.value).toBe(undefined)
    })
  })

  it('rejects with the error of meanwhile, or else of a new run, and clears all the same', async () => {
    let isBroken = false
    const useBad = defineShared(() => ref(isBroken ? thrower('broken')() : 'Ada'), session)
    const { got } = consume(useBad)
    mountPage(() => {})
    await expect(clearLabel('session', thrower('down'))).rejects.toBe('down')
    isBroken = true
    await expect(clearLabel('session')).rejects.toBe('broken')
    expect(got.value).toBe(undefined)
  })

  it('calls its function though a bare call is under way, and only once on a 401', async () => {
    mountPage(() => {})
    const tellServer = vi.fn(() => logOut())
    const logOut = () => clearLabel('session', tellServer)
    await Promise.all([clearLabel('session'), logOut()])
    expect(tellServer).toHaveBeenCalledOnce()
  })

  it('waits while the browser leaves, until Back brings the page out of its cache', async () => {
    const { text } = mountPage(() => () => 'page')
    const logout = clearLabel('session', () => dispatchEvent(new Event('beforeunload')))
    await flushPromises()
    expect(text()).toBe('Wait')
    dispatchEvent(Object.assign(new Event('pageshow'), { persisted: true }))
    await logout
    expect(text()).toBe('page')
  })

  it('ends Pinia stores', async () => {
    const useAuth = defineStore('auth', { state: () => ({ user: 'guest' }), ...session })
    const { text } = mountPage(
      () =>
        (
          (it) => () =>
            it.user
        )(useAuth()),
      createPinia().use(labelStores),
    )
    useAuth().user = 'Ada'
    await clearLabel('session')
    expect(text()).toBe('guest')
  })

  it("does not seed the next user with a test's initial state", async () => {
    const useAuth = defineToken(session)
    onTestFinished(createTestRegistry({ initialState: [[useAuth, { token: 'Ada' }]] }).dispose)
    const { text } = mountPage(() =>
      (
        (it) => () =>
          it.token.value
      )(useAuth()),
    )
    expect(text()).toBe('Ada')
    await clearLabel('session')
    expect(text()).toBe('')
  })
}

onBothEntries((entry, name) => {
  logoutTests(entry, entry)
  if (name === 'full') describe('with lite handles', () => logoutTests(lite, entry))
})

describe.runIf(isDev)('in development, lite warns', () => {
  it('of an app without a boundary, and not of a test with no app', async () => {
    await lite.clearLabel('bare')
    expect(takeLogs()).toEqual([])
    mountApp({ render: () => 'Ada' })
    await lite.clearLabel('bare')
    expect(takeLogs()).toEqual([expect.stringContaining("the app has no boundary for 'bare'")])
  })

  it('of a full scope that it misses', async () => {
    full.defineShared(() => 0, { name: 'cart', ...session })()
    await lite.clearLabel('session')
    expect(takeLogs()).toEqual([
      expect.stringContaining('the clearLabel of vue-lifetimes/lite has left'),
    ])
  })

  it('of a login that writes through the view of its old page', async () => {
    const useUser = lite.defineShared(() => ref(''), { name: 'user', ...session })
    const users = []
    mountPage(() => void users.push(useUser()))
    await lite.clearLabel('session')
    users[0].value = 'Bob'
    expect(takeLogs()).toEqual([expect.stringContaining('user: a write right after clearLabel')])
  })
})
