import { createTestingPinia } from '@pinia/testing'
import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore, storeToRefs } from 'pinia'
import persistedState from 'pinia-plugin-persistedstate'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, h, nextTick, onScopeDispose, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { clearLabel } from 'vue-lifetimes'
import { createPersistence } from 'vue-lifetimes/persist'
import { labelStores } from 'vue-lifetimes/pinia'
import { inBoundary, session, showing } from '../../support/boundary'
import { allowLogs, takeLogs } from '../../support/console'
import { deferred, isDev, thrower } from '../../support/env'
import { mountApp } from '../../support/mount'

let lastId = 0
const newId = () => `store${++lastId}`

const optionStore = (options = {}) =>
  defineStore(newId(), {
    ...session,
    state: () => ({ user: 'guest', items: [] }),
    getters: { greeting: (state) => `Hello ${state.user}` },
    actions: {
      add(item) {
        this.items.push(item)
      },
    },
    ...options,
  })

const setupStore = (options = {}) =>
  defineStore(
    newId(),
    () => {
      const [user, items] = [ref('guest'), ref([])]
      const greeting = computed(() => `Hello ${user.value}`)
      return { user, items, greeting, add: (item) => items.value.push(item) }
    },
    { ...session, ...options },
  )

/** An app whose page uses the store. `taken` has what each of its setups got. */
function mountUsing(useStore, ...plugins) {
  const pinia = createPinia()
  for (const plugin of plugins.length ? plugins : [labelStores]) pinia.use(plugin)
  const taken = []
  const Page = showing(() => {
    const store = useStore()
    taken.push(store)
    return () => `${store.greeting} ${store.items}`.trim()
  })
  return {
    ...mountApp(
      inBoundary(() => h(Page)),
      pinia,
    ),
    taken,
    pinia,
  }
}

beforeEach(() => localStorage.clear())

describe.each([
  ['an option store', optionStore],
  ['a setup store', setupStore],
])('%s', (_, define) => {
  it('starts afresh at each logout of its label', async () => {
    const { text, taken } = mountUsing(define())
    for (const user of ['Ada', 'Bob']) {
      taken.at(-1).user = user
      await clearLabel('filters')
      expect(text()).toBe(`Hello ${user}`)
      await clearLabel('session')
      expect(text()).toBe('Hello guest')
    }
  })

  it('stays without the label', async () => {
    const { text, taken } = mountUsing(define({ labels: undefined }))
    taken[0].user = 'Ada'
    await clearLabel('session')
    expect(text()).toBe('Hello Ada')
  })

  it('keeps its values for the logout request, while a new call gets a fresh store', async () => {
    const useStore = define()
    const { text, taken } = mountUsing(useStore)
    taken[0].user = 'Ada'
    let during
    await clearLabel('session', () => {
      during = { old: taken[0].greeting, fresh: useStore().greeting }
      useStore().user = 'Ada, by a late token refresh'
    })
    expect(during).toEqual({ old: 'Hello Ada', fresh: 'Hello guest' })
    expect(text()).toBe('Hello guest')
  })

  it('lets no late write reach the next user, or show the old one again', async () => {
    const { text, taken } = mountUsing(define())
    const [old] = taken
    const { user } = storeToRefs(old)
    const { add, $patch } = old
    old.user = 'Ada'
    await clearLabel('session')
    taken[1].user = 'Bob'
    old.user = user.value = 'Ada'
    old.items.push('tea')
    old.add('milk')
    add('jam')
    old.$patch({ user: 'Ada' })
    $patch({ user: 'Ada' })
    if (define === optionStore) old.$reset()
    old.$dispose()
    await nextTick()
    expect(text()).toBe('Hello Bob')
    expect({ user: old.user, items: old.items }).toEqual({ user: undefined, items: [] })
  })

  it.each([
    ['before', [labelStores, persistedState]],
    ['after', [persistedState, labelStores]],
  ])('loses its stored entry, %s pinia-plugin-persistedstate', async (_, plugins) => {
    const useStore = define({ persist: true })
    const { text, taken } = mountUsing(useStore, ...plugins)
    taken[0].user = 'Ada'
    await flushPromises()
    // Earlier tests have logged out.
    allowLogs('first used after')
    expect(localStorage.getItem(useStore.$id)).toContain('Ada')
    await clearLabel('session')
    expect(localStorage.getItem(useStore.$id)).toBe('{}')
    expect(text()).toBe('Hello guest')
    taken[1].user = 'Bob'
    await nextTick()
    expect(localStorage.getItem(useStore.$id)).toContain('Bob')
  })
})

it("stops a store's watchers, and ends it before the stores that it uses", async () => {
  const useAuth = setupStore()
  const [online, log] = [ref(true), []]
  const useInbox = defineStore(
    newId(),
    () => {
      useAuth()
      watch(online, () => log.push('watched'))
      onScopeDispose(() => log.push(`left as ${useAuth().user}`))
    },
    session,
  )
  mountApp(
    inBoundary(() => ''),
    createPinia().use(labelStores),
  )
  useInbox()
  useAuth().user = 'Ada'
  await clearLabel('session')
  online.value = false
  await nextTick()
  expect(log).toEqual(['left as Ada'])
})

it('ignores a late write into an object, without a warning', async () => {
  const response = deferred<string>()
  const actions = {
    async load() {
      const name = await response.promise
      this.byId[1] = name
    },
  }
  const useStore = optionStore({ state: () => ({ byId: {} }), actions })
  mountApp(
    inBoundary(() => ''),
    createPinia().use(labelStores),
  )
  const loading = useStore().load()
  await clearLabel('session')
  response.resolve('Ada')
  await loading
  expect(useStore().byId).toEqual({})
})

it("a guard does not see the old user through another store's getter", async () => {
  const useAuth = optionStore()
  const useHeader = defineStore(newId(), { getters: { user: () => useAuth().user } })
  mountUsing(useAuth).taken[0].user = 'Ada'
  const seen = [useHeader().user]
  await clearLabel('session', () => seen.push(useHeader().user))
  expect(seen).toEqual(['Ada', 'guest'])
})

it("a tab that follows a login leaves the next user's entry, and erases its own", async () => {
  const useShared = optionStore({ labels: ['tabs'], persist: true })
  const useOwn = optionStore({ labels: ['tabs'], persist: { storage: sessionStorage } })
  const followed = deferred()
  const persistence = createPersistence({ syncLabels: ['tabs'], onRemoteClear: followed.resolve })
  mountApp(
    inBoundary(() => ''),
    persistence,
    createPinia().use(labelStores).use(persistedState),
  )
  useShared().user = useOwn().user = 'Ada'
  await nextTick()
  // What the other tab has done.
  localStorage.setItem('vue-lifetimes:reset:tabs', JSON.stringify({ at: Date.now() + 1 }))
  localStorage.setItem(useShared.$id, '{"user":"Bob"}')
  dispatchEvent(new Event('focus'))
  await followed.promise
  await flushPromises()
  expect({ shared: useShared().user, own: useOwn().user }).toEqual({ shared: 'Bob', own: 'guest' })
})

it('ends the other stores too if a cleanup throws', async () => {
  const useBroken = defineStore(newId(), () => void onScopeDispose(thrower('broken')), session)
  const { text, taken } = mountUsing(setupStore())
  const broken = useBroken()
  taken[0].user = 'Ada'
  await clearLabel('session')
  expect(text()).toBe('Hello guest')
  expect(useBroken()).not.toBe(broken)
  expect(takeLogs()).toEqual(['broken'])
})

it('drops the state that a disposed store has left behind', async () => {
  const useStore = optionStore()
  mountApp(
    inBoundary(() => ''),
    createPinia().use(labelStores),
  )
  useStore().user = 'Ada'
  useStore().$dispose()
  await clearLabel('session')
  expect(useStore().user).toBe('guest')
})

it('works with a testing Pinia that has no app', async () => {
  const useStore = optionStore({ labels: ['testing'] })
  createTestingPinia({ createSpy: vi.fn, plugins: [labelStores] })
  useStore().user = 'Ada'
  await clearLabel('testing')
  expect(useStore().user).toBe('guest')
})

it("leaves a server's stores alone", async () => {
  const [useStore, loggedOut] = [optionStore(), deferred()]
  const Page = {
    async setup() {
      const store = useStore()
      store.user = 'Bob'
      await loggedOut.promise
      return () => h('p', store.user)
    },
  }
  const html = renderToString(createSSRApp(Page).use(createPinia().use(labelStores)))
  await clearLabel('session')
  loggedOut.resolve()
  expect(await html).toBe('<p>Bob</p>')
})

describe.runIf(isDev)('development', () => {
  it('refuses labels that are no list', () => {
    mountApp(
      inBoundary(() => ''),
      createPinia().use(labelStores),
    )
    expect(optionStore({ labels: 'session' })).toThrow('labels is invalid')
  })

  it('warns of a module that has kept the old store', async () => {
    const useStore = optionStore()
    mountApp(
      inBoundary(() => ''),
      createPinia().use(labelStores),
    )
    const kept = useStore()
    await clearLabel('session')
    expect(kept.user).toBe(undefined)
    expect(takeLogs()).toEqual([
      expect.stringMatching(/store\d+: a Pinia store was used after a logout.*label-stores.test/),
    ])
  })

  it('warns of a store without the label that has kept it', async () => {
    const useAuth = optionStore()
    const useHeader = defineStore(newId(), () => {
      const auth = useAuth()
      return { greeting: computed(() => auth.greeting), items: ref([]) }
    })
    mountUsing(useHeader)
    await clearLabel('session')
    expect(takeLogs()).toEqual([expect.stringContaining('a Pinia store was used after a logout')])
  })

  it('warns of a stored store that the logout could not know', async () => {
    const [useEarly, useLate] = [1, 2].map(() => optionStore({ labels: ['mail'], persist: true }))
    mountApp(
      inBoundary(() => ''),
      createPinia().use(labelStores).use(persistedState),
    )
    useEarly()
    await clearLabel('mail')
    useEarly()
    useLate()
    await flushPromises()
    expect(takeLogs()).toEqual([
      expect.stringContaining(`${useLate.$id}: this Pinia store was first used after`),
    ])
  })

  it("warns of a server's state for a store that the logout could not know", async () => {
    const [useEarly, useLate] = [1, 2].map(() => optionStore({ labels: ['sent'] }))
    const pinia = createPinia().use(labelStores)
    mountApp(
      inBoundary(() => ''),
      pinia,
    )
    useEarly()
    pinia.state.value[useLate.$id] = { user: 'Ada' }
    await clearLabel('sent')
    useLate()
    await flushPromises()
    expect(takeLogs()).toEqual([expect.stringContaining('first used after')])
  })

  it('warns of a login that is an action, and not of a logout', () => {
    const actions = {
      async logIn(user) {
        await clearLabel('session')
        this.user = user
      },
      async logOut() {
        await clearLabel('session')
        this.user = null
      },
    }
    mountUsing(optionStore({ actions }))
    expect(takeLogs()).toEqual([expect.stringContaining('logIn() writes to its store after')])
  })

  it('warns of an async action that writes to $state, and not of one that reads it', () => {
    const actions = {
      async save() {
        await Promise.resolve(this.$state)
      },
      async load() {
        this.$state = await Promise.resolve({ user: 'Ada' })
      },
    }
    mountUsing(optionStore({ actions }))
    expect(takeLogs()).toEqual([expect.stringContaining('load() awaits, and writes to $state')])
  })
})
