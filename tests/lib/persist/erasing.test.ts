import { afterEach, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { clearLabel, defineKeyed, defineShared, onReset, resetLabel } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { sleep } from '../../support/env'
import { page, slowMemory, store, storing } from '../../support/storage'
import { Browser, Tab } from '../../support/tabs'

const labels = ['session']
let browser: Browser | undefined
afterEach(() => {
  browser?.close()
  browser = undefined
  vi.restoreAllMocks()
})

async function openTab(options, task) {
  const tab = new Tab(browser!)
  await tab.start(options)
  await tab.run(() => (tab.view = task()))
  return tab
}

const drafts = (key = 'draft', persistOptions = () => ({})) =>
  defineKeyed((id) => {
    const state = ref('')
    return { state, ...persist(key, state, persistOptions(id)) }
  })

const withKeys = (storage) => ({ ...storage, keys: async () => [...storage.texts.keys()] })

it('a key that is opened right after reset() is empty, in an asynchronous storage', async () => {
  const [storage, use] = [withKeys(slowMemory()), drafts()]
  const { hold, run } = page({ storage })
  const lease = hold(use, 1)
  await lease.value.loaded
  lease.value.state.value = "Ada's draft"
  await lease.value.flush()
  lease.release()
  await sleep(50)
  run(() => use.reset())
  const view = hold(use, 1).value
  await view.loaded
  expect(view.state.value).toBe('')
})

it("a lagging tab's cascade spares the next user's entry", async () => {
  browser = new Browser()
  const useUser = storing('user', () => '', { labels })
  const useDraft = drafts()
  const useCascade = defineShared(() => {
    onReset(useUser(), () => useDraft.reset())
    return {}
  })
  const start = () => (useCascade.acquire(), useDraft.acquire(1).value)
  const here = await openTab({ syncLabels: labels }, start)
  const there = await openTab({ syncLabels: labels }, start)
  await here.run(() => (here.view.state.value = "Ada's draft"))
  await browser.settle()
  there.isFrozen = true
  await here.run(() => clearLabel('session'))
  await browser.settle()
  await here.run(() => (here.view.state.value = "Bob's draft"))
  await browser.settle()
  there.isFrozen = false
  await there.receiveAll('messages')
  await browser.settle()
  expect([here.view.state.value, browser.local.has('draft:1')]).toEqual(["Bob's draft", true])
})

it("reset() spares other handles' and the app's own keys", async () => {
  const use = drafts('user')
  await store(
    localStorage,
    storing('user:2fa', () => '', { name: undefined }),
    'on',
  )
  localStorage.setItem('user:42:avatar', 'ada.png')
  const { hold, run } = page()
  hold(use, 1)
  run(() => use.reset())
  expect(
    Object.keys(localStorage)
      .filter((key) => key.startsWith('user'))
      .sort(),
  ).toEqual(['user:2fa', 'user:42:avatar'])
})

it("one key's maxAge does not expire another key", async () => {
  const use = drafts('cart', (id) => (id === 'guest' ? { maxAge: 60_000 } : {}))
  await store(localStorage, use, 'tea', 'ada')
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 100_000)
  const { hold } = page()
  hold(use, 'guest')
  await sleep(10)
  expect(hold(use, 'ada').value.state.value).toBe('tea')
})

it('a cascade to a label erases, in a tab that follows a logout', async () => {
  browser = new Browser()
  const useUser = storing('user', () => '', { labels })
  const useCart = storing('cart', () => '', { labels: ['shop'] })
  const useShop = defineShared(() => {
    onReset(useUser(), () => resetLabel('shop'))
    return {}
  })
  const here = await openTab({ syncLabels: labels }, () => useUser.acquire().value)
  const there = await openTab(
    { syncLabels: labels },
    () => (useShop.acquire(), useCart.acquire().value),
  )
  await there.run(() => (there.view.state.value = "Ada's tea"))
  await browser.settle()
  await here.run(() => clearLabel('session'))
  await browser.settle()
  expect([there.view.state.value, browser.local.has('cart')]).toEqual(['', false])
})
