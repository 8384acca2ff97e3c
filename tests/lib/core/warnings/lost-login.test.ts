import { describe, expect, it } from 'vitest'
import { h, reactive, ref } from 'vue'
import { clearLabel, defineShared, LabelBoundary } from 'vue-lifetimes'
import { defineShared as defineLite } from 'vue-lifetimes/lite'
import { takeLogs } from '../../../support/console'
import { deferred } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

const options = { name: 'useSession', labels: ['session'] }
const warning = expect.stringMatching(
  /useSession.*right after clearLabel\('session'\).*is lost, in .*lost-login\.test\.ts:\d+/,
)

function session() {
  const user = ref<string>()
  const isBusy = ref(false)
  const profile = reactive({ roles: [] as string[] })
  async function load(response: Promise<string>) {
    user.value = await response
  }
  async function logIn(name: string) {
    await clearLabel('session').catch(console.error)
    user.value = name
  }
  async function logOut() {
    isBusy.value = true
    await clearLabel('session')
    user.value = undefined
    isBusy.value = false
  }
  const setUser = (name: string) => void (user.value = name)
  return { user, isBusy, profile, load, logIn, logOut, setUser }
}

describe.skipIf(process.env.NODE_ENV === 'production')('a lost login is named', () => {
  it.each([
    ['the full entry', defineShared],
    ['lite', defineLite],
  ])('if it is an action of a session of %s', async (_, define) => {
    await consume(define(session, options)).got.logIn('Bob')
    expect(takeLogs()).toEqual([warning])
  })

  it('if the session is async', async () => {
    const { got } = consume(defineShared(async () => session(), options))
    await (await got).logIn('Bob')
    expect(takeLogs()).toEqual([warning])
  })

  it.each([
    ['a ref', (view) => (view.user.value = 'Bob')],
    ['a function', (view) => view.setUser('Bob')],
    ['a nested list', (view) => view.profile.roles.push('admin')],
  ])("if it writes to %s of another scope's earlier view", async (_, write) => {
    const useSession = defineShared(session, options)
    const useLogin = defineShared(
      () => {
        const view = useSession()
        return async function logIn() {
          await clearLabel('session')
          write(view)
        }
      },
      { labels: ['session'] },
    )
    await consume(useLogin).got()
    expect(takeLogs()).toEqual([warning])
  })

  it('if a component inside a boundary writes through its earlier view', async () => {
    const useSession = defineShared(session, options)
    const views: ReturnType<typeof session>[] = []
    const Login = using(() => views.push(useSession()))
    mountApp({ render: () => h(LabelBoundary, { label: 'session' }, () => h(Login)) })
    await clearLabel('session')
    views[0].user.value = 'Bob'
    expect(takeLogs()).toEqual([warning])
  })

  it('if it writes through the view of a scope that the logout has ended', async () => {
    const { got, unmount } = consume(defineShared(session, options))
    await clearLabel('session', unmount).then(() => (got.user.value = 'Bob'))
    expect(takeLogs()).toEqual([warning])
  })
})

describe('nothing is said', () => {
  it('of a view that follows the logout', async () => {
    const { got } = consume(defineShared(session, options))
    await clearLabel('session')
    got.user.value = 'Bob'
    expect(got.user.value).toBe('Bob')
    expect(takeLogs()).toEqual([])
  })

  it('of a late response, however soon it comes', async () => {
    const { got } = consume(defineShared(session, options))
    const response = deferred<string>()
    const loading = got.load(response.promise)
    await clearLabel('session')
    response.resolve('Ada')
    await loading
    expect(got.user.value).toBeUndefined()
    expect(takeLogs()).toEqual([])
  })

  it('of a logout that tidies its own run', async () => {
    const { got } = consume(defineShared(session, options))
    got.user.value = 'Ada'
    await got.logOut()
    expect(takeLogs()).toEqual([])
  })

  it('of state that lives outside the composable', async () => {
    const user = ref('Guest')
    const { got } = consume(defineShared(() => ({ user }), options))
    await clearLabel('session')
    user.value = 'Bob'
    expect(got.user.value).toBe('Bob')
    expect(takeLogs()).toEqual([])
  })
})
