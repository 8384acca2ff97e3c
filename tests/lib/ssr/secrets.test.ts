import { parse } from 'devalue'
import { describe, expect, it } from 'vitest'
import { createRouter, createMemoryHistory } from 'vue-router'
import { createPinia, defineStore } from 'pinia'
import {
  computed,
  createSSRApp,
  customRef,
  getCurrentInstance,
  getCurrentScope,
  watchEffect,
  reactive,
  ref,
  shallowRef,
  toRaw,
  toRef,
  toRefs,
} from 'vue'
import { createRegistry, defineShared, useRegistry } from 'vue-lifetimes'
import { dehydrate } from 'vue-lifetimes/ssr'
import { takeLogs } from '../../support/console'
import { isDev } from '../../support/env'
import { named, receive, serve } from '../../support/snapshots'

const auth = () => reactive({ user: 'ada', token: 'secret', keys: { api: { id: 'secret' } } })

describe.each([false, ['user']])(
  'with hydrate: %j, what its owner withholds stays out of',
  (hydrate) => {
    it.each<[string, (auth) => object]>([
      ['toRefs', (it) => ({ ...toRefs(it) })],
      ['toRef', (it) => ({ token: toRef(it, 'token') })],
      ['a nested object', (it) => ({ keys: it.keys })],
      ['toRef of a nested object', (it) => ({ id: toRef(it.keys.api, 'id') })],
      ['a ref of a deeper one', (it) => ({ key: ref(it.keys.api) })],
      ['raw data', (it) => ({ all: shallowRef({ list: [toRaw(it).keys] }) })],
      ['a Map', (it) => ({ map: reactive(new Map([['a', it.keys]])) })],
      ['the whole view in a ref', (it) => ({ all: ref({ auth: it }) })],
      [
        'a getter',
        (it) => ({
          all: ref({
            get token() {
              return it.token
            },
          }),
        }),
      ],
      ['a computed in data', (it) => ({ all: ref([computed(() => it.keys)]) })],
      ['a custom ref', (it) => ({ token: customRef(() => ({ get: () => it.token, set() {} })) })],
    ])('%s, with a warning that names both', (_, take) => {
      const useAuth = defineShared(auth, { name: 'auth', hydrate })
      const use = named(() => ({ open: ref('open'), ...take(useAuth()) }))
      const sent = serve(use)
      expect([sent.includes('secret'), sent.includes('open')]).toEqual([false, true])
      const logs = takeLogs()
      expect(logs.length > 0).toBe(isDev)
      for (const log of logs)
        expect(log).toMatch(/it: .* belongs to auth, which keeps it on the server/)
    })
  },
)

it.each<[string, (useAuth, useProfile) => unknown]>([
  ['a component', (useAuth, useProfile) => (useProfile().keys.value = useAuth().keys)],
  [
    'its owner, which depends on the sender',
    (_, useProfile) =>
      defineShared(() => ({ keys: (useProfile().keys.value = reactive({ id: 'secret' })) }), {
        hydrate: false,
      })(),
  ],
])('a secret that %s put into an older scope stays out too', (_, leak) => {
  const useProfile = named(() => ({ keys: ref() }))
  expect(
    serve(() => (useProfile(), leak(defineShared(auth, { hydrate: false }), useProfile))),
  ).not.toContain('secret')
  expect(takeLogs()).toHaveLength(isDev ? 1 : 0)
})

it('so does what a withholding scope takes from one without a name, or has in a class', () => {
  const useToken = defineShared(() => ({ keys: ref({ id: 'secret' }) }))
  const client = new (class {
    headers = { token: 'secret' }
  })()
  const useAuth = defineShared(() => ({ ...useToken(), client }), { hydrate: false })
  const use = named(() => ({ a: ref(useAuth().keys.value), b: ref(useAuth().client.headers) }))
  expect(serve(use)).not.toContain('secret')
  expect(takeLogs()).toHaveLength(isDev ? 2 : 0)
})

describe('a secret is found wherever its owner keeps it:', () => {
  class Box {
    constructor(public content: unknown) {}
  }
  const keys = () => reactive({ api: { id: 'secret' } })
  const behindGetter = (it: object) => ({
    get keys() {
      return it
    },
  })
  const symbol = Symbol()
  it.each<[string, () => unknown, (auth) => unknown]>([
    ['behind a getter', () => behindGetter(keys()), (it) => it.keys],
    ['behind a getter of reactive data', () => reactive(behindGetter(keys())), (it) => it.keys],
    [
      'in a private field',
      () =>
        new (class {
          #keys = keys()
          get keys() {
            return this.#keys
          }
        })(),
      (it) => it.keys,
    ],
    ['under a symbol', () => ({ [symbol]: keys() }), (it) => it[symbol]],
    [
      'in a hidden member',
      () => Object.defineProperty({}, 'keys', { value: keys() }),
      (it) => it.keys,
    ],
    ['on a function', () => Object.assign(() => {}, { keys: keys() }), (it) => it.keys],
    ['on a ref', () => Object.assign(ref(), { keys: keys() }), (it) => it.keys],
    ['on a promise', () => Object.assign(Promise.resolve(), { keys: keys() }), (it) => it.keys],
    [
      'deep in class instances',
      () => new Box(new Box(new Box(keys()))),
      (it) => it.content.content.content,
    ],
  ])('%s', (_, auth, keysOf) => {
    const useAuth = defineShared(auth, { hydrate: false })
    expect(serve(named(() => ({ api: keysOf(useAuth()).api })))).not.toContain('secret')
    expect(takeLogs()).toHaveLength(+isDev)
  })
})

it('a ref that toRefs makes of a withheld ref stays out, whatever it holds', () => {
  const useAuth = defineShared(() => ({ pin: ref(4711) }), { hydrate: false })
  expect(serve(named(() => toRefs(reactive({ ...useAuth() }))))).not.toContain('4711')
  expect(takeLogs()).toHaveLength(+isDev)
})

it("a withholding scope that returns parts of the app does not withhold others' state", () => {
  const useStore = defineStore('store', () => ({ n: ref(0) }))
  const useCatalog = named(() => ({ items: ref(['tea']) }))
  const useTools = defineShared(
    () => {
      watchEffect(() => void useCatalog.peek()!.items.value)
      const parts = [getCurrentInstance(), getCurrentScope(), useRegistry(), app, router]
      return { parts, store: useStore() }
    },
    { hydrate: false },
  )
  const [server, router] = [
    createRegistry(),
    createRouter({ history: createMemoryHistory(), routes: [{ path: '/', component: {} }] }),
  ]
  const app = createSSRApp({}).use(server).use(createPinia()).use(router)
  app.runWithContext(() => [useCatalog(), useTools()])
  expect(dehydrate(server).entries).toEqual([{ name: 'it', value: { items: ['tea'] } }])
})

it("holding a dependency's public state does not make it a secret", () => {
  const useCatalog = named(() => ({ items: ref([{ name: 'tea' }]) }))
  const useCheckout = defineShared(
    () => ({
      ...useCatalog(),
      selected: ref(useCatalog().items.value[0]),
      get first() {
        return useCatalog().items.value[0]
      },
    }),
    { hydrate: false },
  )
  expect(parse(serve(() => useCheckout().first)).entries).toEqual([
    { name: 'it', value: { items: [{ name: 'tea' }] } },
  ])
})

it("the browser's run keeps its own link to what was left out", () => {
  const useAuth = defineShared(auth, { hydrate: false })
  const use = named(() => ref({ page: 1, keys: useAuth().keys }))
  const inBrowser = receive(serve(() => use().value.page++))
  takeLogs()
  expect([
    inBrowser(use).value.page,
    inBrowser(use).value.keys === inBrowser(useAuth).keys,
  ]).toEqual([2, true])
})

it('optIn sends only the handles that have a hydrate option', () => {
  const handles = [undefined, true, ['a'], false].map((hydrate) =>
    named(() => ({ a: ref(1) }), { name: String(hydrate), hydrate }),
  )
  const { entries } = parse(serve(() => handles.map((use) => use()), { optIn: true }))
  expect(entries.map((it) => it.name)).toEqual(['true', 'a'])
})

it('serializable lets a value through untouched, unless it holds a secret', () => {
  class Box {
    constructor(public content: unknown) {}
  }
  const useAuth = defineShared(auth, { hydrate: false })
  const open = new Box('open')
  const server = createRegistry()
  server.run(named(() => ({ open: ref([open]), closed: shallowRef(new Box(useAuth().keys)) })))
  const [{ value }] = dehydrate(server, { serializable: (it) => it instanceof Box }).entries
  expect([Object.keys(value), value.open[0] === open, takeLogs().length]).toEqual([
    ['open'],
    true,
    +isDev,
  ])
  expect(() => dehydrate(server, { serializable: true } as never)).toThrow(
    'serializable is not a function',
  )
  expect(() => dehydrate(server, { optIn: 'yes' } as never)).toThrow('optIn is invalid')
})
