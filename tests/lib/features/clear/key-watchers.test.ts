// A page that awaits a key in a watcher, and keeps the view in a ref of its own.
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, ref, shallowRef, watch, watchEffect, watchPostEffect } from 'vue'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import { sleep } from '../../../support/env'
import { mountApp } from '../../../support/mount'

const labels = ['session']
const answerAll = () => vi.advanceTimersByTimeAsync(1000)

beforeEach(() => void vi.useFakeTimers())

/** Ada's page calls `follow` in its setup. `runs` and `awaited` begin with the logout. */
async function openPage(follow, { hasAsyncSession = false, ...options } = {}) {
  let user = 'Ada'
  const runs: string[] = []
  const awaited: string[] = []
  const session = () => (hasAsyncSession ? sleep(100).then(() => ref(user)) : ref(user))
  const useUser = defineShared(session, { labels, destroy: false })
  async function loadOrders(key) {
    runs.push(key)
    const list = ref(`${key === 'mine' ? user : key}'s orders`)
    await sleep(50)
    return { list }
  }
  const useOrders = defineKeyed(loadOrders, { labels, ...options })
  const [me] = await Promise.all([useUser(), answerAll()])

  function setup() {
    const orders = shallowRef()
    follow(me, async (key) => {
      orders.value = await useOrders(key)
      awaited.push(orders.value.list.value)
    })
    return () => orders.value?.list.value ?? ''
  }
  const { text, errors } = mountApp({ setup })
  await answerAll()
  expect(text()).toBe("Ada's orders")

  /** Gives the text on screen when `clearLabel` resolves. */
  async function logOut(meanwhile = () => {}) {
    runs.length = awaited.length = 0
    const logout = clearLabel('session', async () => {
      user = 'Guest'
      await sleep().then(meanwhile)
      await sleep(10)
    })
    return (await Promise.all([logout.then(text), answerAll()]))[0]
  }
  return { runs, awaited, errors, text, useOrders, logOut }
}

it('meanwhile can await the view of a key that a watcher has asked for again', async () => {
  const isBusy = ref(false)
  const { useOrders, logOut } = await openPage((_, load) =>
    watchEffect(() => (isBusy.value, load('mine'))),
  )
  const view = useOrders('mine')
  const save = () => ((isBusy.value = true), sleep().then(() => view))
  expect(await logOut(save)).toBe("Guest's orders")
})

it("a watcher does not load Ada's key again while an async session reloads", async () => {
  const follow = (me, load) => watchEffect(() => load(me.value))
  const { runs, awaited, errors, logOut } = await openPage(follow, { hasAsyncSession: true })
  await logOut()
  expect([runs, awaited]).toEqual([['Guest'], ["Guest's orders"]])
  expect(errors.map(String)).toEqual([expect.stringContaining('was cleared before its result')])
})

const watchers = {
  watchEffect: (user, load) => watchEffect(() => load(user.value)),
  watch: (user, load) => watch(user, load, { immediate: true }),
  'watchEffect after the render': (user, load) => watchPostEffect(() => load(user.value)),
  'watch after the render': (user, load) => watch(user, load, { immediate: true, flush: 'post' }),
  computed(user, load) {
    const loading = computed(() => load(user.value))
    watch(loading, () => {})
  },
}

describe.each(Object.entries(watchers))('%s', (_, follow) => {
  it('gets the next result if it awaits its key again in meanwhile', async () => {
    const path = ref('/')
    const { awaited, logOut } = await openPage((_, load) => follow(path, () => load('mine')))
    await logOut(() => (path.value = '/login'))
    expect([...new Set(awaited)]).toEqual(["Guest's orders"])
  })

  describe.each([{}, { maxUnused: 5 }])('with %j', (kept) => {
    it("does not start Ada's key for the page that still shows it", async () => {
      const { runs, errors, useOrders, logOut } = await openPage(follow, kept)
      await logOut()
      expect([runs, useOrders.keys(), errors]).toEqual([['Guest'], ['Guest'], []])
    })

    it('shows the next key when the logout resolves', async () => {
      const { logOut } = await openPage(follow, kept)
      expect(await logOut()).toBe("Guest's orders")
    })

    it("shows nothing of Ada's key if it takes no other", async () => {
      const forAdaOnly = (user, load) => follow(user, (key) => key === 'Ada' && load(key))
      const { runs, useOrders, logOut } = await openPage(forAdaOnly, kept)
      expect([await logOut(), runs, useOrders.keys()]).toEqual(['', [], []])
    })
  })
})

it.each(['the setup', 'a watcher'])(
  'a callback copies new values from a key that %s holds',
  async (holder) => {
    const user = defineShared(() => ref('Guest'), { labels, destroy: false })()
    user.value = 'Ada'
    const useSignature = defineKeyed(() => ref(user.value), { labels })
    function setup() {
      const [view, draft] = [shallowRef(), ref()]
      if (holder === 'the setup') useSignature('mail')
      watch(
        () => 'mail',
        (key) => (view.value = useSignature(key)),
        { immediate: true },
      )
      watch(user, () => (draft.value = view.value.value), { immediate: true })
      return () => draft.value
    }
    const { text } = mountApp({ setup })
    expect(text()).toBe('Ada')
    await clearLabel('session')
    expect(text()).toBe('Guest')
  },
)
