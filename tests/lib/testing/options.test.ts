import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, nextTick, reactive, readonly, ref, toRef } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { clearLabel, defineKeyed, defineShared, useStateEffect } from 'vue-lifetimes'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { thrower } from '../../support/env'
import { consume, mountApp, using } from '../../support/mount'

let registry
const test = (options) => (registry = createTestRegistry(options))
afterEach(() => registry.dispose())

const useCart = defineShared(
  () => {
    const items = ref<string[]>([])
    const size = computed(() => items.value.length)
    const label = computed(() => `${size.value} items`)
    void label.value
    return {
      items,
      size,
      label,
      form: reactive({ note: '', address: { city: '', street: 'High' } }),
      owner: readonly(ref('guest')),
      first: toRef(() => items.value[0]),
      add: (item: string) => items.value.push(item),
      clear: () => (items.value = []),
    }
  },
  { name: 'cart' },
)

it('initialState fills members, merges objects and leaves the real composable running', () => {
  const items = ['tea']
  test({ initialState: [[useCart, { items, owner: 'Ada', form: { address: { city: 'Oslo' } } }]] })
  const cart = consume(useCart).got
  cart.add('cake')
  expect([cart.label.value, cart.owner.value, items]).toEqual(['2 items', 'Ada', ['tea']])
  expect(cart.form).toEqual({ note: '', address: { city: 'Oslo', street: 'High' } })
  useCart.reset()
  expect(cart.items.value).toEqual([])
})

it('a value replaces a computed, for its own readers too, and a test can change it', async () => {
  test({ initialState: [[useCart, { size: 7 }]] })
  const { got, text } = consume(useCart, (it) => it.label.value)
  const seen = [text()]
  for (const value of [8, undefined]) {
    got.size.value = value
    await nextTick()
    seen.push(text())
  }
  expect(seen).toEqual(['7 items', '8 items', '0 items'])
})

it('seeds keyed, async, reactive, bare and drop-in handles', async () => {
  const useRow = defineKeyed(() => ({ name: ref(''), tags: ref([]) }))
  const useSlow = defineShared(async () => ({ name: ref('') }))
  const useStore = defineShared(() => reactive({ name: ref(''), size: computed(() => 0) }))
  const [useBare, useOld] = [defineShared(() => ref('')), useStateEffect(() => ({ name: ref('') }))]
  test({
    initialState: [
      [useRow, (id) => ({ name: `row ${id}` })],
      [useSlow, { name: 'slow' }],
      [useStore, { name: 'store', size: 2 }],
      [useBare, { value: 'bare' }],
      [useOld, { name: 'old' }],
    ],
  })
  const names = [
    useRow(1).name,
    useRow(2).name,
    (await useSlow()).name,
    useBare(),
    useOld().state.name,
  ]
  expect(names.map((it) => it.value)).toEqual(['row 1', 'row 2', 'slow', 'bare', 'old'])
  expect({ ...useStore() }).toEqual({ name: 'store', size: 2 })
})

it('a member that does not exist, or cannot be set, is named', () => {
  test({ initialState: [[useCart, { itmes: [] }]] })
  expect(useCart).toThrow('cart: initialState has "itmes", which the composable does not return')
  registry.dispose()
  test({ initialState: [[useCart, { first: 'tea' }]] })
  expect(useCart).toThrow('cart: initialState cannot set "first"')
  expect(() => createTestRegistry({ initialState: { cart: {} } } as never)).toThrow(
    'initialState is not a list',
  )
})

it.each([
  [undefined, []],
  [true, ['stub']],
  [['clear'], ['stub', 'tea']],
  [(name, handle) => `${handle}.${name}` === 'cart.clear', ['stub', 'tea']],
])('createSpy sees each call, and stubActions %o decides which run', (stubActions, items) => {
  test({ createSpy: vi.fn, stubActions, initialState: [[useCart, { items: ['stub'] }]] })
  const cart = consume(useCart).got
  cart.add('tea')
  cart.clear()
  expect(cart.add).toHaveBeenCalledWith('tea')
  expect(cart.items.value).toEqual(items)
})

it('a test can give a stub its result', async () => {
  test({ createSpy: vi.fn, stubActions: true })
  vi.mocked(useCart().add).mockReturnValue(9)
  expect(consume(useCart).got.add('tea')).toBe(9)
})

it('reports a lease that outlasts the app which the registry was installed in', () => {
  let lease
  mountApp(
    using(() => (useCart.provide(), (lease = defineShared(() => 0, { name: 'held' }).acquire()))),
    test({}),
  ).unmount()
  expect(registry.assertNoLeaks).toThrow(/still in use:\n {2}held is held by a lease[^\n]*$/)
  lease.release()
  registry.assertNoLeaks()
})

describe('a function that is not a plain member', () => {
  const real = vi.fn(() => 'real')
  class Client {
    #action = real
    save() {
      return this.#action()
    }
  }
  const shapes = [
    ['a nested object', () => ({ api: { save: () => real() } }), (it) => it.api],
    [
      'a nested frozen object',
      () => ({ api: Object.freeze({ save: () => real() }) }),
      (it) => it.api,
    ],
    ['a nested instance', () => ({ api: new Client() }), (it) => it.api],
    ['an instance', () => new Client(), (it) => it],
    ['a frozen result', () => Object.freeze({ save: () => real() }), (it) => it],
    ['a bare function', () => () => real(), (save) => ({ save })],
  ] as const

  it.each(shapes)('is stubbed in %s', (_, composable, find) => {
    test({ createSpy: vi.fn, stubActions: true })
    const holder = find(defineShared(composable)())
    expect([holder.save(), real.mock.calls.splice(0)]).toEqual([undefined, []])
    expect(holder.save).toHaveBeenCalledOnce()
  })

  it.each(shapes)('is spied on, and runs, in %s', (_, composable, find) => {
    test({ createSpy: vi.fn })
    const holder = find(defineShared(composable)())
    expect([holder.save(), real.mock.calls.splice(0)]).toEqual(['real', [[]]])
    expect(holder.save).toHaveBeenCalledOnce()
  })

  it("is stubbed by its path, and a module's object stays as it is", () => {
    const api = { save: () => 'real' }
    test({ stubActions: ['api.save'] })
    expect([defineShared(() => ({ api }))().api.save(), api.save()]).toEqual([undefined, 'real'])
  })

  it('is an error in a frozen instance', () => {
    test({ stubActions: true })
    const use = defineShared(() => Object.freeze(new Client()), { name: 'client' })
    expect(use).toThrow('client: "save" cannot be replaced in a frozen instance')
  })
})

it("a returned store's actions are stubbed, and its $patch works", () => {
  test({ stubActions: true })
  const useStore = defineStore('store', {
    state: () => ({ n: 0 }),
    actions: { add: thrower('real') },
  })
  const store = defineShared(() => useStore(createPinia()))()
  store.add()
  store.$patch({ n: 5 })
  expect(store.n).toBe(5)
})

describe.each([false, true])('after a logout, with the consumer gone: %s', (leaves) => {
  const useSession = defineShared(
    () => ({ user: ref('guest'), logOut: (meanwhile) => clearLabel('session', meanwhile) }),
    { labels: ['session'] },
  )

  it('a spied logOut has kept its call, and initialState stays away', async () => {
    test({ createSpy: vi.fn, initialState: [[useSession, { user: 'Ada' }]] })
    const { got, unmount } = consume(useSession)
    const { logOut } = got
    await logOut(leaves ? unmount : undefined)
    expect(logOut).toHaveBeenCalledOnce()
    expect(useSession().logOut).toHaveBeenCalledOnce()
    expect(useSession().user.value).toBe('guest')
  })
})

it('initialState reaches a read-only result, and a read-only member', () => {
  const useWhole = defineShared(() => readonly(reactive({ name: '', tags: [] })))
  const usePart = defineShared(() => {
    const form = reactive({ name: '' })
    return { form: readonly(form), read: () => form.name }
  })
  test({
    initialState: [
      [useWhole, { name: 'Ada', tags: ['new'] }],
      [usePart, { form: { name: 'Bob' } }],
    ],
  })
  expect([{ ...useWhole() }, usePart().read()]).toEqual([{ name: 'Ada', tags: ['new'] }, 'Bob'])
})
