// The cart has no label, and resets with the user. A logout must reach it whatever the user does next.
import { describe, expect, it, vi } from 'vitest'
import { nextTick, ref } from 'vue'
import { clearLabel, defineKeyed, defineShared, onReset, useLifetime } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { consume } from '../../../support/mount'

const labels = ['session']

const defineCart = (useUser: () => unknown, options = {}) =>
  defineShared(() => {
    onReset(useUser(), useLifetime().reset)
    return { items: ref<string[]>([]) }
  }, options)

/** Handles of a user whose name comes from `me`. */
const users = {
  'a plain user': (me: () => string) => defineShared(() => ({ name: ref(me()) }), { labels }),
  'an async user': (me: () => string) =>
    defineShared(async () => (await nextTick(), { name: ref(me()) }), { labels }),
  'a keyed user': (me: () => string) => keyed(() => ({ name: ref(me()) })),
  'a keyed async user': (me: () => string) =>
    keyed(async () => (await nextTick(), { name: ref(me()) })),
}

/** Each logout gives another key. */
function keyed(load: () => object) {
  let logins = 0
  const useId = defineShared(() => ref(++logins), { labels })
  const useUser = defineKeyed(load, { labels })
  return () => useUser(useId())
}

describe.each(Object.entries(users))('%s', (_, defineUser) => {
  async function shop(options = {}) {
    const me = vi.fn(() => 'Ada')
    const useCart = defineCart(defineUser(me), options)
    const page = consume(useCart, (cart) => cart.items.value)
    page.got.items.value.push('tea')
    await vi.waitFor(() => expect(me).toHaveBeenCalledOnce())
    await nextTick()
    return { me, useCart, page }
  }

  it('empties a cart that is shown', async () => {
    const { page } = await shop()
    expect(page.text()).toBe('tea')
    await clearLabel('session')
    expect(page.text()).toBe('')
    expect(page.errors).toEqual([])
  })

  it('ends a cart that waits out destroyAfter', async () => {
    const { useCart, page } = await shop({ destroyAfter: 60_000 })
    page.unmount()
    await clearLabel('session')
    expect(useCart.active).toBe(false)
  })

  it('empties the cart if the next run gets a 401, which logs out again', async () => {
    const { me, page } = await shop()
    const logouts: Promise<void>[] = []
    const logOut = () => clearLabel('session', () => {})
    me.mockImplementation(() => {
      logouts.push(logOut())
      throw new Error('401')
    })
    await logOut().catch((error) => expect(error.message).toBe('401'))
    expect(page.text()).toBe('')
    const requests = me.mock.calls.length
    await Promise.all(logouts)
    await nextTick()
    expect(me).toHaveBeenCalledTimes(requests)
    allowLogs('401')
  })
})

it('loads no user for a cart that only waits out destroyAfter', async () => {
  const me = vi.fn(() => 'Ada')
  consume(defineCart(users['a plain user'](me), { destroyAfter: 60_000 })).unmount()
  await clearLabel('session')
  expect(me).toHaveBeenCalledOnce()
})

it('calls back once for a logout, and not for a later change of key', async () => {
  const useId = defineShared(() => ref('nobody'), { labels })
  const useUser = defineKeyed((id: string) => ({ id }), { labels })
  const callback = vi.fn()
  const { got: id } = consume(() => {
    const id = useId()
    id.value = 'ada'
    onReset(useUser(id), callback)
    return id
  })
  await clearLabel('session')
  expect(callback).toHaveBeenCalledOnce()
  id.value = 'bob'
  await nextTick()
  expect(callback).toHaveBeenCalledOnce()
})

it('calls back again when a user that had failed has a result', async () => {
  const me = vi.fn(() => 'Ada')
  const useUser = users['a plain user'](me)
  const callback = vi.fn()
  consume(() => onReset(useUser(), callback))
  me.mockImplementationOnce(() => {
    throw new Error('401')
  })
  await expect(clearLabel('session')).rejects.toThrow('401')
  expect(callback).toHaveBeenCalledOnce()
  useUser()
  expect(callback).toHaveBeenCalledTimes(2)
})
