// What outlives the boundary: stores, modules and guards.
import { flushPromises } from '@vue/test-utils'
import { expect, it, onTestFinished, vi } from 'vitest'
import { computed, effectScope, h, ref, watch } from 'vue'
import * as full from 'vue-lifetimes'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes/lite'
import { inBoundary, keptSession, session, showing } from '../../support/boundary'
import { takeLogs } from '../../support/console'
import { deferred } from '../../support/env'
import { mountApp } from '../../support/mount'

function inStore<T>(setup: () => T): T {
  const store = effectScope(true)
  onTestFinished(() => store.stop())
  return store.run(setup)!
}

/** A session whose first run is Ada's, and whose later runs throw. */
function defineFailing(options = session) {
  const users = ['Ada']
  return defineShared(() => {
    if (!users.length) throw new Error('401')
    return { user: ref(users.pop()), Model: class {} }
  }, options)
}

it('a computed forgets the old user when the new run throws', async () => {
  const { user } = inStore(defineFailing())
  const name = computed(() => user.value)
  inStore(() => watch(name, () => {}))
  await expect(clearLabel('session')).rejects.toThrow('401')
  expect(name.value).toBeUndefined()
})

it("so does a module's, whose read starts that run later, and the error is logged", async () => {
  const { user } = defineFailing(keptSession)()
  const name = computed(() => user.value)
  expect(name.value).toBe('Ada')
  await clearLabel('session')
  expect(name.value).toBeUndefined()
  expect(takeLogs()).toEqual([expect.stringContaining('401')])
})

it('a class of a blank view can be constructed', async () => {
  const view = inStore(defineFailing())
  await expect(clearLabel('session')).rejects.toThrow('401')
  expect(() => new view.Model()).not.toThrow()
})

it('a key whose getter throws for a guest lets go of the old user, and follows the next', async () => {
  const useAuth = defineShared(() => ({ user: ref<{ name: string }>() }), session)
  const useOrders = defineKeyed((name: string) => ({ name: ref(name) }), session)
  const { user } = inStore(useAuth)
  user.value = { name: 'Ada' }
  const orders = inStore(() => useOrders(() => user.value!.name))
  await clearLabel('session').catch(() => {})
  expect(useOrders.keys()).toEqual([])
  expect(() => orders.name.value).toThrow(TypeError)
  user.value = { name: 'Bob' }
  expect(orders.name.value).toBe('Bob')
  takeLogs()
})

it('a synchronous watcher starts no run that can read the old user', async () => {
  const useAuth = defineShared(() => ({ user: ref('guest') }), keptSession)
  const auth = useAuth()
  auth.user.value = 'Ada'
  const useCart = defineShared(() => ({ owner: ref(auth.user.value) }), session)
  const cart = inStore(useCart)
  inStore(() => watch(cart.owner, () => {}, { flush: 'sync' }))
  await clearLabel('session')
  expect([cart.owner.value, auth.user.value]).toEqual(['guest', 'guest'])
})

it('a view of a scope that was waiting for destroyAfter goes blank', async () => {
  const { user } = defineShared(() => ({ user: ref('Ada') }), { ...session, destroyAfter: 1000 })()
  await clearLabel('session')
  expect(user.value).toBeUndefined()
})

it('a page that two logouts have overtaken is not given a blank for a result', async () => {
  const answer = deferred()
  const useAuth = defineShared(() => answer.promise.then(() => ({ user: ref() })), keptSession)
  const given = vi.fn()
  const Page = showing(() => void useAuth().then(given, () => {}))
  mountApp(inBoundary(() => h(Page)))
  void useAuth()
  await clearLabel('session')
  await clearLabel('session')
  answer.resolve()
  await flushPromises()
  expect(given.mock.calls).toEqual([[expect.objectContaining({ user: expect.anything() })]])
})

it('the full clearLabel restarts what a kept lite key without the label holds', async () => {
  const start = vi.fn(() => ({}))
  const useAuth = full.defineShared(start, session)
  const useFeed = defineKeyed(() => void useAuth(), { destroy: false })
  useFeed.acquire(1).release()
  await full.clearLabel('session')
  expect(start).toHaveBeenCalledTimes(2)
})
