import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import {
  clearLabel,
  defineKeyed,
  defineShared,
  onReset,
  resetAll,
  useLifetime,
} from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { takeLogs } from '../../support/console'
import { isDev } from '../../support/env'
import { storing } from '../../support/storage'
import { Browser, Tab } from '../../support/tabs'

const labels = ['session']

let browser: Browser
beforeEach(() => void (browser = new Browser()))
afterEach(() => browser.close())

async function open(uses, options = {}) {
  const tab = new Tab(browser)
  let states
  await tab.start(options)
  await tab.run(() => (states = uses.map((use) => use.acquire().value.state)))
  return Object.assign(tab, {
    read: () => states.map((state) => state.value),
    write: (...values) => tab.run(() => values.forEach((it, at) => (states[at].value = it))),
  })
}

it.each(['handle', 'label'])(
  'resetAll spares an exception in every tab, by its %s',
  async (kind) => {
    const options = { labels: [...labels, 'device'] }
    const useAuth = storing('auth', () => '', options)
    const useNote = defineShared(() => ({ state: ref('') }), { name: 'note', ...options })
    const uses = [useAuth, storing('cart', () => '', { labels }), useNote]
    const onRemoteClear = vi.fn()
    const synced = { syncLabels: labels, onRemoteClear }
    const [here, other] = [await open(uses, synced), await open(uses, synced)]
    await other.write('ada-token', 'tea', 'note')
    await browser.settle()
    await here.run(() => resetAll({ except: kind === 'handle' ? [useAuth, useNote] : ['device'] }))
    await browser.settle()
    expect([here.read(), other.read(), (await open(uses, synced)).read()]).toEqual([
      ['ada-token', '', ''],
      ['ada-token', '', 'note'],
      ['ada-token', '', ''],
    ])
    expect(onRemoteClear.mock.calls).toEqual([['session']])
  },
)

const useUser = storing('user', () => '', { labels })

const cascading = (persistOptions, options = {}, wrap = (reset) => reset) =>
  defineShared(
    () => {
      const state = ref('')
      onReset(useUser(), wrap(useLifetime().reset))
      persist('cart', state, persistOptions())
      return { state }
    },
    { name: 'cart', ...options },
  )

it.each([
  ['that does not follow tabs', () => ({ followTabs: false })],
  ['in sessionStorage', () => ({ storage: sessionStorage })],
])('without syncLabels, a logout reaches a cascade %s in another tab', async (_, options) => {
  const uses = [useUser, cascading(options)]
  const [here, other] = [await open(uses), await open(uses)]
  await other.write('Ada', "Ada's tea")
  await browser.settle()
  await here.run(() => void clearLabel('session'))
  await browser.settle()
  expect(other.read()).toEqual(['', ''])
  expect([...browser.local.values(), ...other.session.values()].join()).not.toContain('Ada')
  expect(takeLogs()).toEqual(
    isDev ? [expect.stringMatching(/cart.*may outlast a logout.*labels/s)] : [],
  )
})

it("a cascade in a tab that wakes late leaves the next user's entry", async () => {
  const uses = [
    useUser,
    cascading(
      () => ({}),
      {},
      (reset) => () => reset(),
    ),
  ]
  const [here, other] = [await open(uses), await open(uses)]
  await other.write('Ada', "Ada's tea")
  await browser.settle()
  other.isFrozen = true
  await here.run(() => void clearLabel('session'))
  await browser.settle()
  await here.write('Bob', "Bob's jam")
  other.isFrozen = false
  await browser.settle()
  expect([here.read(), other.read()]).toEqual(Array(2).fill(['Bob', "Bob's jam"]))
  expect(takeLogs()).toHaveLength(isDev ? 1 : 0)
})

it('a stored cascade that has the label gets no warning', async () => {
  const tab = await open([cascading(() => ({}), { labels })])
  await tab.run(() => void clearLabel('session'))
  await browser.settle()
  expect(takeLogs()).toEqual([])
})

it('a tab follows a logout that ends a stored key, and erases its entry', async () => {
  const useDraft = defineKeyed(
    () => {
      const text = ref('')
      persist('draft', text, { storage: sessionStorage })
      return text
    },
    { labels },
  )
  const errors = []
  browser.onError = (error) => errors.push(error)
  const [here, other] = [
    await open([], { syncLabels: labels }),
    await open([], { syncLabels: labels }),
  ]
  const write = (key) => {
    const lease = useDraft.acquire(key)
    lease.value.value = "Ada's text"
    return lease
  }
  let lease
  await other.run(() => (write(1).release(), (lease = write(2))))
  await here.run(() => void clearLabel('session'))
  await browser.deliver()
  await other.run(() => lease.release())
  await browser.settle()
  expect([[...other.session.keys()], errors]).toEqual([[], []])
})
