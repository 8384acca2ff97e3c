import { useFetch, useToggle } from '@vueuse/core'
import axios from 'axios'
import { createPinia, defineStore, storeToRefs } from 'pinia'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { reactive, readonly, ref, watch } from 'vue'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import { defineShared as defineLite } from 'vue-lifetimes/lite'
import { persist } from 'vue-lifetimes/persist'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { createMemoryHistory, createRouter } from 'vue-router'
import * as env from '../../support/env'
import { consume } from '../../support/mount'

// In production mode Vite refuses Node's modules to a test with a DOM.
const { mock } = process.getBuiltinModule('node:test')

let registry
const test = (options) => (registry = createTestRegistry(options))
afterEach(() => registry.dispose())

describe.each([
  ['full', defineShared],
  ['lite', defineLite as typeof defineShared],
])('a %s handle', (_, define) => {
  it.each([
    [false, 2],
    [['api.post'], 1],
    [true, 0],
  ])('keeps the members of an axios instance, with stubActions %o', async (stubActions, sent) => {
    const adapter = vi.fn(async (config) => ({ status: 200, config }) as never)
    test({ createSpy: vi.fn, stubActions })
    const { api } = define(() => ({ api: axios.create({ adapter, baseURL: '/api' }) }))()
    await Promise.all([api.post('/pay'), api('/cart')])
    expect(api.post).toHaveBeenCalledExactlyOnceWith('/pay')
    expect(api).toHaveBeenCalledExactlyOnceWith('/cart')
    expect([adapter.mock.calls.length, api.defaults.baseURL]).toEqual([sent, '/api'])
  })

  describe.each([false, true])("with node:test's spies and stubActions %s", (stubActions) => {
    it.each([
      ['a member', (add) => ({ add }), (view) => view.add],
      ['the result', (add) => add, (view) => view],
      ['a nested member', (add) => ({ cart: { add } }), (view) => view.cart.add],
      ['a reactive result', (add) => reactive({ add }), (view) => view.add],
      ['a frozen result', (add) => Object.freeze({ add }), (view) => view.add],
      ["a function's member", (add) => Object.assign(() => {}, { add }), (view) => view.add],
      ['a spy already', (add) => ({ add: mock.fn(add) }), (view) => view.add],
    ])('a function that is %s has its calls, through a reset', (_, expose, find) => {
      test({ createSpy: (action) => mock.fn(action), stubActions })
      const use = define(() => expose((item: string) => item))
      const add = find(use())
      expect(add('tea')).toBe(stubActions ? undefined : 'tea')
      use.reset()
      add.mock.mockImplementation(() => 'mocked')
      expect(add('cake')).toBe('mocked')
      expect(add.mock.calls.map((call) => call.arguments)).toEqual([['tea'], ['cake']])
    })
  })

  it("gives a spy that is a proxy its own settings, and leaves the function's to it", () => {
    const settings = { delay: 0 }
    const createSpy = (action) =>
      new Proxy(action, {
        get: (_, key) => (key === 'delay' ? settings.delay : action[key]),
        set: (_, key, value) => Reflect.set(key === 'delay' ? settings : action, key, value),
      })
    const real = Object.assign(() => {}, { retries: 1 })
    test({ createSpy })
    const { save } = define(() => ({ save: real }))()
    Object.assign(save, { delay: 5, retries: save.retries + 1, timeout: 3 })
    expect(settings).toEqual({ delay: 5 })
    expect({ ...real }).toEqual({ retries: 2, timeout: 3 })
  })

  it('stubs what an awaited useFetch gives', async () => {
    const fetch = vi.fn(async () => new Response('tea'))
    test({ createSpy: vi.fn, stubActions: ['execute'] })
    const use = define(() => useFetch('/cart', { fetch }))
    const { data, execute } = await use()
    await execute()
    expect([data.value, fetch.mock.calls.length]).toEqual(['tea', 1])
    expect(use().execute).toHaveBeenCalledOnce()
  })

  it("stubs a router's push for consumers only, and leaves an element alone", async () => {
    const routes = [{ path: '/:page*', component: { render: () => null } }]
    const router = createRouter({ history: createMemoryHistory(), routes })
    const element = document.createElement('div')
    test({ createSpy: vi.fn, stubActions: ['push'] })
    const view = define(() => ({ router, element, go: () => router.push('/real') }))()
    await view.go()
    await view.router.push('/stubbed')
    expect(view.router.push).toHaveBeenCalledExactlyOnceWith('/stubbed')
    expect(view.router.currentRoute.value.path).toBe('/real')
    expect(view.element).toBe(element)
  })

  it.each([
    ['a member', (state) => ({ state }), (view) => view.state],
    ['the result', (state) => state, (view) => view],
    ['a read-only result', (state) => readonly(state), (view) => view],
  ])('keeps state with methods reactive in %s', (_, expose, find) => {
    const pagerAt = (page: number) => ({ page, next: vi.fn() })
    const state = reactive({ pager: pagerAt(1) })
    const [own, seen] = [state.pager, [] as number[]]
    test({ createSpy: vi.fn })
    const view = find(define(() => expose(state))())
    const stop = watch(
      () => view.pager.page,
      (page) => seen.push(page),
      { flush: 'sync' },
    )
    own.page++
    state.pager.page++
    state.pager = pagerAt(9)
    stop()
    expect(seen).toEqual([2, 3, 9])
  })

  it('lets the other methods of a stubbed client use its private fields', () => {
    class Client {
      #token = 'real'
      load() {
        return this.#token
      }
      save() {
        return this.#token
      }
    }
    test({ stubActions: ['save'] })
    const { api } = define(() => ({ api: new Client() }))()
    expect([api.load(), api.save()]).toEqual(['real', undefined])
  })

  it("stubs a tuple, a list, a second name and a module's exports, but no component", () => {
    const api = { save: () => 'real' }
    const Dialog = { __file: 'Dialog.vue', render: () => null }
    test({ stubActions: true })
    const view = define(() => ({ api, alias: api, menu: [api], env, open: useToggle(), Dialog }))()
    const [isOpen, toggle] = view.open
    toggle()
    const results = [view.alias.save(), view.menu[0]!.save(), view.env.thrower('real')]
    expect([isOpen.value, ...results]).toEqual([false, undefined, undefined, undefined])
    expect(view.Dialog).toBe(Dialog)
  })

  it('leaves the rows of a reactive list as they are', () => {
    const list = reactive(Array.from({ length: 10_000 }, (_, id) => ({ id, save: () => id })))
    const [first, createSpy] = [list[0], vi.fn(vi.fn)]
    test({ createSpy })
    expect(define(() => list)()[0]).toBe(first)
    expect(define(() => ({ list }))().list[0]).toBe(first)
    expect(createSpy).not.toHaveBeenCalled()
  })

  it("gives a module's object its functions back for the next test", () => {
    const api = { save: () => 'real' }
    const useApi = define(() => api)
    test({ stubActions: true })
    expect(useApi().save()).toBe(undefined)
    registry.dispose()
    test({})
    expect(useApi().save()).toBe('real')
  })

  it('seeds and spies on a Pinia store that is a member', () => {
    const useStore = defineStore('store', () => {
      const count = ref(0)
      return { count, add: () => count.value++ }
    })
    const use = define(() => ({ store: useStore(createPinia()) }))
    test({ createSpy: vi.fn, initialState: [[use, { store: { count: 5 } }]] })
    const { store } = use()
    store.add()
    expect(store.add).toHaveBeenCalledOnce()
    expect(storeToRefs(store).count.value).toBe(6)
  })

  it('has the real defaults if it first starts after a logout', async () => {
    const use = define(() => ({ name: ref('guest') }), { labels: ['session'] })
    test({ initialState: [[use, { name: 'Ada' }]] })
    await clearLabel('session')
    expect(use().name.value).toBe('guest')
  })
})

it('a logout ends the initialState of stored state, and of keys that start later', async () => {
  const useDraft = defineKeyed(
    () => {
      const text = ref('')
      persist('draft', text)
      return { text }
    },
    { labels: ['session'] },
  )
  test({ initialState: [[useDraft, (id) => ({ text: `Ada's ${id}` })]] })
  const { got } = consume(() => useDraft(1))
  expect(got.text.value).toBe("Ada's 1")
  await clearLabel('session')
  expect([got.text.value, useDraft(2).text.value]).toEqual(['', ''])
})

it("a spy does not carry a late call to the next user's run", async () => {
  let respond!: () => void
  const response = new Promise<void>((resolve) => (respond = resolve))
  const useCart = defineShared(
    () => {
      const items = ref<string[]>([])
      return { items, add: (item: string) => items.value.push(item) }
    },
    { labels: ['session'] },
  )
  const useOrders = defineShared(
    () => {
      const cart = useCart()
      return { reorder: () => response.then(() => cart.add("Ada's tea")) }
    },
    { labels: ['session'] },
  )
  test({ createSpy: vi.fn })
  const { got } = consume(() => ({ cart: useCart(), orders: useOrders() }))
  const late = got.orders.reorder()
  await clearLabel('session')
  respond()
  await late
  expect(got.cart.items.value).toEqual([])
})
