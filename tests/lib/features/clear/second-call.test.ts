// Bob logs in while Ada's logout still waits for new runs. His `clearLabel` resolves at once.
import { flushPromises } from '@vue/test-utils'
import { expect, it } from 'vitest'
import { h, ref, shallowRef, watch } from 'vue'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import { deferred } from '../../../support/env'
import { cachingView, mountRoutes } from '../../../support/router'

const labels = ['session']

/** Each calls `show` with the promise of a view of the user's orders. */
const loaders = {
  'a shared scope': (load, user, show) => show(defineShared(() => load(user.value), { labels })()),
  'a getter': (load, user, show) => show(defineKeyed(load, { labels })(user)),
  'a callback'(load, user, show) {
    const useOrders = defineKeyed(load, { labels })
    watch(user, (it) => show(useOrders(it)), { immediate: true })
  },
}

async function beginLogout(loader, { leaves }) {
  const user = defineShared(() => ref('Guest'), { labels, destroy: false })()
  user.value = 'Ada'
  const rendered: unknown[] = []
  const guestHasAsked = deferred()
  const slowAnswer = deferred()
  async function load(name) {
    if (name === 'Guest') {
      guestHasAsked.resolve()
      await slowAnswer.promise
    }
    return ref(`${name}'s orders`)
  }
  function setup() {
    const orders = shallowRef()
    loader(load, user, async (view) => (orders.value = await view))
    return () => h('p', (rendered.push(orders.value?.value), orders.value?.value))
  }
  const app = mountRoutes({ '/orders': { setup } }, cachingView)
  await app.visit('/orders')
  expect(app.text()).toBe("Ada's orders")
  const logout = clearLabel('session', () => leaves && app.visit('/login'))
  await guestHasAsked.promise
  await flushPromises()
  return { ...app, rendered, finish: () => (slowAnswer.resolve(), logout) }
}

it.each(Object.entries(loaders))("Bob never sees Ada's cached page: %s", async (_, loader) => {
  const { visit, text, errors, finish } = await beginLogout(loader, { leaves: true })
  await clearLabel('session')
  await visit('/orders')
  expect(text()).toBe('')
  await finish()
  expect([text(), errors]).toEqual(["Guest's orders", []])
})

it.each(Object.entries(loaders))(
  'a second click leaves the screen alone: %s',
  async (_, loader) => {
    const { text, finish } = await beginLogout(loader, { leaves: false })
    await clearLabel('session')
    await flushPromises()
    expect(text()).toBe("Ada's orders")
    await finish()
    expect(text()).toBe("Guest's orders")
  },
)

it.each(Object.entries(loaders))(
  'a page that stays cached renders no blank: %s',
  async (_, loader) => {
    const { rendered, finish } = await beginLogout(loader, { leaves: true })
    rendered.length = 0
    await clearLabel('session')
    await flushPromises()
    await finish()
    expect(rendered.at(-1)).toBe("Guest's orders")
    expect(rendered).not.toContain(undefined)
  },
)
