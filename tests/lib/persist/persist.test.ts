import { describe, expect, it, vi } from 'vitest'
import {
  computed,
  createSSRApp,
  h,
  nextTick,
  onMounted,
  onScopeDispose,
  reactive,
  ref,
  Suspense,
} from 'vue'
import {
  clearLabel,
  createRegistry,
  defineShared,
  resetAll,
  resetLabel,
  useRegistry,
} from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { dehydrate, hydrate } from 'vue-lifetimes/ssr'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { renderToString } from 'vue/server-renderer'
import { isDev, sleep, thrower } from '../../support/env'
import { consume, mountApp } from '../../support/mount'
import { memory, page, slowMemory, store, storing } from '../../support/storage'

const labels = ['session']
const valueIn = async (storage, use) => {
  const { hold, unmount } = page({ storage })
  const { state, ready } = hold(use).value
  await vi.waitUntil(() => ready.value, { interval: 2 })
  const { value } = state
  unmount()
  return value
}

describe('reading', () => {
  it('has the value when persist returns, and writes nothing', async () => {
    const storage = memory()
    await store(
      storage,
      storing('token', () => ''),
      'secret',
    )
    storage.writes.length = 0
    const use = defineShared(() => {
      const token = ref('')
      return [persist('token', token).ready.value, token.value, persist('new', ref(1)).ready.value]
    })
    const lease = page({ storage }).hold(use)
    expect([...lease.value]).toEqual([true, 'secret', true])
    await nextTick(lease.release)
    expect(storage.writes).toEqual([])
  })

  it('lets an early write win, member by member', async () => {
    const [storage, use] = [slowMemory(), storing('form', () => ({ a: 0, b: 0 }))]
    await store(storage, use, { a: 1, b: 1 })
    const { state, ready, flush } = page({ storage }).hold(use).value
    state.value.a = 2
    expect(ready.value).toBe(false)
    await flush()
    expect([ready.value, state.value]).toEqual([true, { a: 2, b: 1 }])
    expect(await valueIn(storage, use)).toEqual({ a: 2, b: 1 })
  })

  it('takes reactive objects, collections and groups, and leaves their code alone', async () => {
    const storage = memory()
    const use = defineShared(() => {
      const count = ref(0)
      const form = reactive({ count, twice: computed(() => count.value * 2), clear() {} })
      const group = { list: reactive([]), tags: reactive(new Set()), name: ref('') }
      return {
        form,
        ...group,
        errors: [persist('form', form).error, persist('group', group).error],
      }
    })
    const { form, list, tags, name } = page({ storage }).hold(use).value
    form.count = list.push({ deep: [] })
    await nextTick()
    list[0].deep.push((name.value = 'Ada'), tags.add(1).size)
    await nextTick()
    const next = page({ storage }).hold(use).value
    expect([next.form.twice, next.list, [...next.tags], next.name.value]).toEqual([
      2,
      [{ deep: ['Ada', 1] }],
      [1],
      'Ada',
    ])
    expect(next.errors.map((it) => it.value)).toEqual([undefined, undefined])
  })

  it.each([
    ['{"a":{"b":2}}', { a: { b: 0, added: 1 } }, { a: { b: 2, added: 1 } }],
    ['dark', 'light', 'dark'],
    ['12', '', '12'],
    ['[["a",1]]', new Map(), new Map([['a', 1]])],
    ['{"at":"1970-01-01T00:00:01.000Z"}', { at: new Date(0) }, { at: new Date(1000) }],
  ])('opens what another library left: %s', async (text, initial, expected) => {
    const storage = memory()
    storage.texts.set('old', text)
    expect(
      await valueIn(
        storage,
        storing('old', () => initial),
      ),
    ).toEqual(expected)
  })

  it('migrates, and expires', async () => {
    const storage = memory()
    const migrate = vi.fn((name) => ({ name }))
    await store(
      storage,
      storing('user', () => ''),
      'Ada',
    )
    const use = storing(
      'user',
      () => ({ name: '', age: 0 }),
      {},
      { version: 1, migrate, maxAge: 1000 },
    )
    expect(await valueIn(storage, use)).toEqual({ name: 'Ada', age: 0 })
    expect(migrate.mock.calls).toEqual([['Ada', 0]])
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2000 })
    expect([await valueIn(storage, use), storage.texts.has('user')]).toEqual([
      { name: '', age: 0 },
      false,
    ])
  })

  it('changes no prototype', async () => {
    const storage = memory()
    storage.texts.set('a', '{"__proto__":{"bad":1},"inner":{"__proto__":{"bad":1}}}')
    storage.texts.set(
      'b',
      '{"vue-lifetimes":1,"version":0,"savedAt":1,"data":[{"__proto__":1},{"bad":2},1]}',
    )
    const use = defineShared(() => {
      const [a, b] = [reactive({ inner: {} }), reactive({})]
      return (persist('a', a), persist('b', b), [a, a.inner, b, {}].map((it) => it.bad))
    })
    expect(page({ storage }).hold(use).value.filter(Boolean)).toEqual([])
  })
})

describe('writing', () => {
  it("batches a tick's changes", async () => {
    const [storage, use] = [memory(), storing('count', () => 0)]
    const { state } = page({ storage }).hold(use).value
    for (let count = 0; count < 1000; count++) state.value++
    await nextTick()
    expect([
      storage.writes.filter((it) => it === 'count').length,
      await valueIn(storage, use),
    ]).toEqual([1, 1000])
  })

  it.each(['leaving', 'dispose', 'paused', 'pagehide'])('loses nothing on %s', async (ending) => {
    const storage = memory()
    const use = storing(
      'text',
      () => '',
      ending === 'paused' ? { destroy: false, pauseWhenUnused: true } : {},
    )
    const { hold, run } = page({ storage })
    const lease = hold(use)
    if (ending === 'paused') lease.release()
    lease.value.state.value = 'last'
    if (ending === 'leaving') lease.release()
    if (ending === 'dispose') run(use.dispose)
    if (ending === 'pagehide') dispatchEvent(new Event('pagehide'))
    if (ending === 'paused') await nextTick()
    expect(storage.texts.get('text')).toContain('last')
  })

  it("stores a cleanup's write, unless the run ends by a reset", async () => {
    const storage = memory()
    const use = defineShared(() => {
      const text = ref('')
      persist('text', text)
      onScopeDispose(() => (text.value = 'goodbye'))
    })
    const lease = page({ storage }).hold(use)
    await nextTick(lease.reset)
    expect(storage.texts.size).toBe(0)
    lease.release()
    expect(storage.texts.get('text')).toContain('goodbye')
  })
})

describe.each([memory, slowMemory])('a reset, with %o', (make) => {
  const settle = () => sleep(make === memory ? 0 : 80)

  it.each([
    (use) => use.reset(),
    () => resetLabel('session'),
    () => resetAll(),
    () => clearLabel('session'),
  ])('erases, and outranks a waiting write: %s', async (reset) => {
    const [storage, use] = [make(), storing('cart', () => [], { labels })]
    await store(storage, use, ['tea'])
    const { hold, run } = page({ storage })
    const { state, flush } = hold(use).value
    await flush()
    state.value.push('cake')
    void flush()
    state.value.push('jam')
    await run(() => reset(use))
    await settle()
    await expect.poll(() => [state.value, storage.texts.size]).toEqual([[], 0])
  })

  it('by label reaches handles that the page has not loaded, in any storage', async () => {
    const [storage, other] = [make(), make()]
    const handles = () => [
      storing('cart', () => '', { labels }),
      storing('orders', () => '', { labels }, { storage: other }),
      storing('tab', () => '', { labels }, { storage: sessionStorage }),
      storing('theme', () => ''),
    ]
    for (const use of handles()) await store(storage, use, 'Ada')
    page({ storage }).run(() => resetLabel('session'))
    await expect.poll(() => [storage.texts.has('cart'), sessionStorage.length]).toEqual([false, 0])
    await settle()
    const values = []
    for (const use of handles()) values.push(await valueIn(storage, use))
    expect([values, other.texts.size]).toEqual([['', '', '', 'Ada'], 0])
  })

  it('of all spares the exceptions, also those that have not run', async () => {
    const storage = make()
    const handles = () => [
      storing('a', () => ''),
      storing('b', () => '', { labels }),
      storing('c', () => '', { name: undefined }),
    ]
    for (const use of handles()) await store(storage, use, 'Ada')
    page({ storage }).run(() => resetAll({ except: ['session', handles()[2]] }))
    await expect
      .poll(() => ['a', 'b', 'c'].filter((it) => storage.texts.has(it)))
      .toEqual(['b', 'c'])
  })
})

describe('faults', () => {
  it.each([
    ['damaged text', '{"vue-lifetimes":1,"ver', {}],
    ['another shape', '5', {}],
    ['a later format', '{"vue-lifetimes":2}', {}],
    ['a migration that throws', '[]', { version: 1, migrate: thrower(new Error('no')) }],
  ])('%s is reported once and set aside until a logout', async (_, text, options) => {
    const storage = memory()
    storage.texts.set('cart', text)
    const { hold, run, errors } = page({ storage })
    const { state, error, ready, flush } = hold(
      storing('cart', () => [], { labels }, options),
    ).value
    expect([ready.value, error.value]).toEqual([true, expect.any(Error)])
    expect(storage.texts.get('cart')).toBe(text)
    state.value.push('tea')
    await flush()
    expect([error.value, storage.texts.get('cart:unread:1')]).toEqual([undefined, text])
    expect(errors.map(String)).toEqual([expect.stringContaining("cart: could not read 'cart'")])
    run(() => resetLabel('session'))
    expect(storage.texts.size).toBe(0)
  })

  it('a full storage, or a value that cannot be stored, is tried again', async () => {
    let isFull = true
    const storage = memory((name, _, work) =>
      isFull && name === 'set' ? thrower('full')() : work(),
    )
    const { hold, errors } = page({ storage })
    const { state, error, flush } = hold(storing('cart', () => 0)).value
    for (const value of [1, 2]) await flush((state.value = value))
    expect([error.value, errors.length]).toEqual(['full', 1])
    isFull = false
    await flush()
    expect([error.value, storage.texts.has('cart')]).toEqual([undefined, true])
    await flush((state.value = new WeakMap()))
    expect([
      errors.length,
      await valueIn(
        storage,
        storing('cart', () => 0),
      ),
    ]).toEqual([2, 2])
  })

  it('what could not be erased is not read back', async () => {
    let isStuck = true
    const storage = memory((name, _, work) =>
      isStuck && name === 'remove' ? thrower('stuck')() : work(),
    )
    const use = storing('cart', () => '', { labels })
    await store(storage, use, 'Ada')
    const { run, errors } = page({ storage })
    run(() => resetLabel('session'))
    expect([String(errors), await valueIn(storage, use)]).toEqual([
      expect.stringContaining('could not erase'),
      '',
    ])
    isStuck = false
    expect([await valueIn(storage, use), storage.texts.has('cart')]).toEqual(['', false])
  })

  it('misuse gets a clear error', () => {
    expect(storing('a', () => 0)).toThrow("a: persist('a') needs app.use(createPersistence())")
    const [first, second] = ['first', 'second'].map((name) => storing('key', () => 0, { name }))
    const { hold, registry } = page({ storage: memory() })
    hold(first).release()
    expect(() => hold(second)).toThrow("second: 'key' is already stored by first")
    const { errors } = mountApp({ setup: () => void first.provide(), render: () => null }, registry)
    expect(String(errors)).toContain('is in a private scope')
    if (isDev)
      expect(defineShared(() => persist('b', { a: 1 }))).toThrow("persist's state is invalid")
  })
})

describe('with server rendering', () => {
  it.each([false, true])(
    'the page hydrates, then shows the stored value; Suspense: %s',
    async (isAsync) => {
      const storage = memory()
      const use = storing('cart', () => [])
      const mounted = vi.fn()
      const Cart = {
        setup() {
          const { state } = use()
          if (!state.value.length) state.value.push('from the server')
          onMounted(() => mounted([...state.value]))
          return () => h('p', state.value.join())
        },
      }
      const Late = { setup: async () => (await sleep(5), () => h(Cart)) }
      const root = { render: () => (isAsync ? h(Suspense, () => [h(Late)]) : h(Cart)) }
      const [server, browser] = [createRegistry(), createRegistry()]
      await store(storage, use, ['stored'])
      const reads = vi.spyOn(storage, 'getItem')
      const element = document.createElement('div')
      element.innerHTML = await renderToString(
        createSSRApp(root).use(server).use(createPersistence({ storage })),
      )
      expect([element.textContent, reads.mock.calls]).toEqual(['from the server', []])

      hydrate(browser, dehydrate(server))
      const app = createSSRApp(root).use(browser).use(createPersistence({ storage }))
      app.mount(element)
      await expect.poll(() => element.textContent).toBe('stored')
      app.unmount()
      expect([mounted.mock.calls, await valueIn(storage, use)]).toEqual([
        [[['stored']]],
        ['stored'],
      ])
    },
  )

  it('stored state outranks the snapshot of a later scope, which is not stored itself', async () => {
    const storage = memory()
    const [useA, useB] = ['a', 'b'].map((name) => storing(name, () => 'default'))
    await store(storage, useA, 'stored')
    const { hold, registry } = page({ storage })
    hydrate(registry, {
      version: 1,
      entries: ['a', 'b'].map((name) => ({ name, value: { state: 'sent' } })),
    })
    expect([useA, useB].map((use) => hold(use).value.state.value)).toEqual(['stored', 'sent'])
    await nextTick()
    expect([await valueIn(storage, useA), storage.texts.has('b')]).toEqual(['stored', false])
  })
})

it('a test registry has an empty storage in memory, with or without the plugin', async () => {
  const use = storing('count', () => 0)
  for (const plugins of [[], [createPersistence()]]) {
    const registry = createTestRegistry()
    mountApp({ render: () => null }, ...plugins)
    for (const expected of [0, 1]) {
      const { got, unmount } = consume(use)
      expect([got.state.value++, useRegistry().scopes()[0].stored![0].key]).toEqual([
        expected,
        'count',
      ])
      unmount()
    }
    registry.dispose()
  }
  expect(localStorage.length).toBe(0)
})
