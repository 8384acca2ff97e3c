// Ada clicks "Log out" while the bare `clearLabel` of her login still waits for a slow scope.
import { expect, it, vi } from 'vitest'
import { h, nextTick, ref } from 'vue'
import { clearLabel, defineShared, LabelBoundary } from 'vue-lifetimes'
import { deferred } from '../../../support/env'
import { consume, mountApp } from '../../../support/mount'

const labels = ['session']

/** The second run, which the login starts, does `whileLoading`. */
async function beginLogin(whileLoading: () => unknown = () => deferred().promise) {
  const load = vi.fn((): unknown => undefined)
  const useMe = defineShared(async () => (await load(), {}), { labels })
  const useName = defineShared(() => ref('Guest'), { labels })
  const page = consume(
    () => (useMe(), useName()),
    (name) => name.value,
  )
  await useMe()
  const isLoading = deferred()
  load.mockImplementationOnce(() => (isLoading.resolve(), whileLoading()))
  const login = clearLabel('session').then(() => (useName().value = 'Ada'))
  await isLoading.promise
  return { login, page }
}

it('tells the server without waiting for that scope, and ends the login', async () => {
  vi.useFakeTimers()
  const { login, page } = await beginLogin()
  const tellServer = vi.fn(() => nextTick())
  await Promise.all([login, clearLabel('session', tellServer)])
  expect(tellServer).toHaveBeenCalledOnce()
  expect(page.text()).toBe('Guest')
})

it('tells the server if the logout comes in the same tick as the login', async () => {
  const tellServer = vi.fn()
  await Promise.all([clearLabel('session'), clearLabel('session', tellServer)])
  expect(tellServer).toHaveBeenCalledOnce()
})

it('tells it once for two clicks, and for a 401 that awaits a further logout', async () => {
  vi.useFakeTimers()
  const { login } = await beginLogin()
  const tellServer = vi.fn(() => logOut())
  const logOut = (): Promise<void> => clearLabel('session', tellServer)
  await Promise.all([login, logOut(), logOut()])
  expect(tellServer).toHaveBeenCalledOnce()
})

it('does not hang if the slow scope itself awaits the logout', async () => {
  vi.useFakeTimers()
  const tellServer = vi.fn()
  let logout: Promise<void> | undefined
  const { login } = await beginLogin(() => (logout = clearLabel('session', tellServer)))
  await Promise.all([login, logout])
  expect(tellServer).toHaveBeenCalledOnce()
})

it("gives the server's error to the logout, and not to the login", async () => {
  const { login } = await beginLogin()
  const logout = clearLabel('session', () => Promise.reject(new Error('down')))
  await expect(logout).rejects.toThrow('down')
  await expect(login).resolves.toBe('Ada')
})

it('tells the server while a boundary is closed', async () => {
  const useName = defineShared(() => ref('Guest'), { labels })
  const Page = { render: () => useName().value }
  const slots = { default: () => h(Page), fallback: () => 'One moment' }
  const { text } = mountApp({ render: () => h(LabelBoundary, { label: 'session' }, slots) })
  const tellServer = vi.fn(text)
  await Promise.all([clearLabel('session'), clearLabel('session', tellServer)])
  expect(tellServer).toHaveReturnedWith('One moment')
  expect(text()).toBe('Guest')
})
