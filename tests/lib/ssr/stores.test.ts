import { createPinia, defineStore, setActivePinia, storeToRefs } from 'pinia'
import { describe, expect, it } from 'vitest'
import { createApp, markRaw, reactive, ref, shallowRef, toRefs } from 'vue'
import { acceptHMRUpdate, createRegistry, defineShared } from 'vue-lifetimes'
import { dehydrate, hydrate } from 'vue-lifetimes/ssr'
import { isDev, sleep } from '../../support/env'
import { named, receive, serve } from '../../support/snapshots'

const useUser = defineStore('user', { state: () => ({ name: 'Ada', tags: ['old tag'] }) })
const useVault = defineStore('vault', () => ({ key: ref('unrelated') }))

function appWithPinia() {
  const [pinia, registry] = [createPinia(), createRegistry()]
  createApp({}).use(pinia).use(registry)
  setActivePinia(pinia)
  useVault()
  return registry
}

describe.each([
  ['a member', (user) => ({ user })],
  ['a member of a reactive object', (user) => ({ all: reactive({ user }) })],
  ['the value of a ref', (user) => ({ user: ref(user) })],
  ['deep in a ref', (user) => ({ all: ref({ list: [user], n: 1 }) })],
  ['in a Map and a Set', (user) => ({ map: ref(new Map([[1, user]])), set: ref(new Set([user])) })],
  ['refs', (user) => ({ ...storeToRefs(user), state: toRefs(user.$state) })],
  ['its state', (user) => ({ state: user.$state, tags: user.tags })],
])('a Pinia store that is returned as %s', (_, membersOf) => {
  const useCart = named(() => ({ ...membersOf(useUser()), items: ref<string[]>([]) }))

  it('is neither sent nor rolled back', () => {
    const server = appWithPinia()
    server.run(useCart).items.value.push('tea')
    const snapshot = dehydrate(server)
    expect(JSON.stringify(snapshot)).not.toMatch(/Ada|old tag|unrelated|_p/)

    const browser = appWithPinia()
    hydrate(browser, snapshot)
    useUser().$patch({ name: 'Bo', tags: ['new tag'] })
    const { items, ...members } = browser.run(useCart)
    expect([items.value, useUser().$state]).toEqual([['tea'], { name: 'Bo', tags: ['new tag'] }])
    const shown = (it) =>
      JSON.stringify(
        reactive(it),
        (_, value) =>
          value?.$id ?? (value instanceof Map || value instanceof Set ? [...value] : value),
      )
    expect(shown(members)).toBe(shown(membersOf(useUser())))
    browser.dispose()
  })

  it.runIf(isDev)('is not written into its successor by hot reload', async () => {
    const useOther = defineStore('other', { state: () => ({ name: 'Cy', tags: [], more: 1 }) })
    const [registry, hot] = [appWithPinia(), { data: {}, invalidate() {} }]
    const save = (use) => {
      const handle = named(() => membersOf(use()))
      return [handle, acceptHMRUpdate(handle, hot)] as const
    }
    const [first, accept] = save(useUser)
    registry.run(first)
    await sleep()
    accept({ next: save(useOther)[0] })
    expect(registry.scopes()[0].runs).toBe(2)
    expect([useUser().$state, useOther().$state]).toEqual([
      { name: 'Ada', tags: ['old tag'] },
      { name: 'Cy', tags: [], more: 1 },
    ])
    registry.dispose()
  })
})

it('a stored snapshot that has a store in it leaves the store alone', () => {
  const browser = appWithPinia()
  const value = { user: { name: 'Old', _p: { state: { vault: { key: 'old' } } } }, items: ['tea'] }
  hydrate(browser, { version: 1, entries: [{ name: 'it', value }] })
  const { items } = browser.run(named(() => ({ user: useUser(), items: ref([]) })))
  expect([items.value, useUser().name, useVault().key]).toEqual([['tea'], 'Ada', 'unrelated'])
  browser.dispose()
})

it("a store may hand on a scope's state, which is still sent", () => {
  const useCount = defineShared(() => ({ count: ref(1), more: reactive({ n: 2 }) }), { name: 'n' })
  const server = appWithPinia()
  defineStore('relay', () => ({ ...useCount() }))()
  expect(dehydrate(server).entries[0].value).toEqual({ count: 1, more: { n: 2 } })
  server.dispose()
})

it('a markRaw object that is no plain data stays on its side', () => {
  class Chart {}
  const use = named(() =>
    reactive({
      chart: markRaw(new Chart()),
      client: markRaw({ token: 'secret', send() {} }),
      nested: { chart: markRaw(new Chart()), zoom: 1 },
      held: shallowRef(markRaw(new Chart())),
      rows: markRaw([1]),
    }),
  )
  const sent = serve(() => {
    use().nested.zoom = 2
    use().rows = markRaw([3])
  })
  expect(sent).not.toMatch(/secret|chart|held/)
  const { chart, client, nested, held, rows } = receive(sent)(use)
  expect([chart, nested.chart, held].map((it) => it instanceof Chart)).toEqual([true, true, true])
  expect([typeof client.send, nested.zoom, rows]).toEqual(['function', 2, [3]])
})
