import { parse, stringify } from 'devalue'
import { describe, expect, it } from 'vitest'
import { computed, createSSRApp, h, reactive, readonly, ref, shallowRef } from 'vue'
import {
  createRegistry,
  defineKeyed,
  defineShared,
  resetLabel,
  useStateEffect,
} from 'vue-lifetimes'
import { defineStore } from 'vue-lifetimes/shared-store'
import { dehydrate, hydrate, hydrated } from 'vue-lifetimes/ssr'
import { renderToString } from 'vue/server-renderer'
import { deferred } from '../../support/env'
import { named, receive, serve } from '../../support/snapshots'
import storedSnapshot from './snapshot-v1.json?raw'

describe('the state that crosses', () => {
  it('is the writable refs and reactive objects, in groups too', () => {
    const use = named(() => {
      const count = ref(0)
      const double = computed({ get: () => count.value * 2, set: () => (count.value = -1) })
      return {
        count,
        double,
        fixed: readonly(ref('a')),
        plain: 'b',
        add() {},
        state: reactive({ n: 0 }),
        pair: [shallowRef(0), () => {}],
      }
    })
    const sent = serve(() => (use().count.value = use().state.n = use().pair[0].value = 4))
    expect(parse(sent).entries).toEqual([
      { name: 'it', value: { count: 4, state: { n: 4 }, pair: { 0: 4 } } },
    ])
    const { double, state, pair } = receive(sent)(use)
    expect([double.value, state.n, pair[0].value]).toEqual([8, 4, 4])
  })

  it('replaces the defaults, never merges with them', () => {
    const use = named(() => ({
      held: ref(new Set([1])),
      set: reactive(new Set([1])),
      map: reactive(new Map([[1, 1]])),
      list: reactive([1, 2]),
      state: reactive<object>({ gone: 1, deep: { gone: 1 } }),
      optional: ref<number | undefined>(1),
    }))
    const sent = serve(() => {
      const view = use()
      for (const it of [view.held.value, view.set, view.map]) it.clear()
      view.list.pop()
      delete view.state.gone
      view.state.deep = { added: 1 }
      view.optional.value = undefined
    })
    const { held, set, map, list, state, optional } = receive(sent)(use)
    expect([held.value.size, set.size, map.size, [...list], { ...state }, optional.value]).toEqual([
      0,
      0,
      0,
      [1],
      { deep: { added: 1 } },
      undefined,
    ])
  })

  it('keeps its types, its cycles and its shared objects', () => {
    const make = () => ({
      map: new Map([[{ k: 1 }, new Set([2n])]]),
      at: new Date(5),
      none: undefined,
      nan: NaN,
      pattern: /a/g,
      bytes: new Uint8Array([1]),
      text: '</script>',
    })
    const use = named(() => ({
      data: shallowRef(),
      same: shallowRef(),
      state: reactive<object>({}),
    }))
    const sent = serve(() => {
      use().data.value = use().same.value = make()
      use().state.inner = { outer: use().state }
    })
    const { data, same, state } = receive(sent)(use)
    expect(data.value).toStrictEqual(make())
    expect(same.value).toBe(data.value)
    state.marker = 1
    expect(state.inner.outer.marker).toBe(1)
  })

  it('keeps its cycles if the app has made the snapshot reactive', () => {
    const use = named(() => ({ tree: shallowRef() }))
    const root = { children: [] as object[] }
    root.children.push({ parent: root })
    const browser = createRegistry()
    hydrate(browser, reactive(parse(serve(() => (use().tree.value = root)))))
    const { tree } = browser.run(use)
    expect(tree.value.children[0].parent).toBe(tree.value)
  })

  it('may be a whole ref, or a whole reactive object, whose wiring stays', () => {
    const useRef = defineShared(() => ref(0), { name: 'ref' })
    const use = named(() => {
      const [count, items] = [ref(0), reactive<number[]>([])]
      return reactive({
        count,
        items,
        total: computed(() => count.value + items.length),
        add: () => items.push(count.value++),
      })
    })
    const inBrowser = receive(serve(() => [useRef().value++, use().add()]))
    inBrowser(use).add()
    expect([inBrowser(useRef).value, inBrowser(use).total, inBrowser(use).items]).toEqual([
      1,
      4,
      [0, 1],
    ])
  })

  it('covers keyed, useStateEffect, store and async handles', async () => {
    const useKeyed = defineKeyed(() => ref(0), { name: 'keyed' })
    const useEffect = useStateEffect(() => ref(0), { name: 'effect' })
    const useStore = defineStore(0, null, { name: 'store' })
    const useAsync = named(async () => ref(0))
    const refs = () => [
      useKeyed({ a: 1, b: new Date(1) }),
      useKeyed(undefined),
      useKeyed('1'),
      useEffect().effect,
      useStore(),
      useAsync(),
    ]
    const server = createRegistry()
    ;(await Promise.all(server.run(refs))).forEach((it, index) => (it.value = index + 1))
    const inBrowser = receive(stringify(dehydrate(server)))
    expect((await Promise.all(inBrowser(refs))).map((it) => it.value)).toEqual([1, 2, 3, 4, 5, 6])
    expect(inBrowser(() => useKeyed(1)).value).toBe(0)
  })

  it('is a copy, which neither side changes afterwards', () => {
    const use = named(() => ref({ n: 1 }))
    const [server, browser] = [createRegistry(), createRegistry()]
    server.run(use)
    const snapshot = dehydrate(server)
    hydrate(browser, snapshot)
    server.run(use).value.n = browser.run(use).value.n = 2
    expect(snapshot.entries[0].value).toEqual({ n: 1 })
  })
})

describe('what stays on the server', () => {
  it('is a scope without an explicit name, hydrate: false, and members off the list', () => {
    const secretive = () => ({ open: ref('open'), token: ref('secret') })
    const useOff = defineShared(() => (hydrated('id', ref('secret')), secretive()), {
      name: 'off',
      hydrate: false,
    })
    const useListed = named(secretive, { hydrate: ['open'] })
    const useWhole = defineShared(() => reactive({ open: 1, token: 'secret' }), {
      name: 'whole',
      hydrate: ['open'],
    })
    const useRelay = defineShared(
      () => ({ a: useOff().token, b: useListed().token, c: useOff(), d: useWhole() }),
      { name: 'relay' },
    )
    const sent = serve(() => [defineShared(secretive)(), useRelay()])
    expect(sent).not.toContain('secret')
    expect(parse(sent).entries.map((it) => it.name)).toEqual(['it', 'whole'])
    expect(receive(sent)(useWhole).token).toBe('secret')
  })
})

it('a secret stays back through a following key and through a scope without a name', () => {
  const useSecret = defineKeyed(
    () => ({ token: ref('secret'), state: reactive({ token: 'secret' }) }),
    { hydrate: false },
  )
  const useBetween = defineShared(() => ({ ...useSecret(1) }))
  const use = named(() => ({
    open: ref('open'),
    follows: useSecret(() => 1),
    between: useBetween(),
    ...useBetween(),
  }))
  expect(parse(serve(use)).entries).toEqual([{ name: 'it', value: { open: 'open' } }])
})

describe('an entry', () => {
  const options = { labels: ['session'], destroy: false }
  const counterSent = () => {
    const use = named(() => ref(0), options)
    return { use, inBrowser: receive(serve(() => use().value++)) }
  }

  it.each<[string, (use) => void]>([
    ['reset', (use) => use.reset()],
    ['dispose', (use) => use.dispose()],
    ['label reset', () => resetLabel('session')],
  ])('never returns after a %s, even one before the scope started', (_, wipe) => {
    for (const started of [true, false]) {
      const { use, inBrowser } = counterSent()
      if (started) expect(inBrowser(use).value).toBe(1)
      inBrowser(() => wipe(use))
      expect(inBrowser(use).value).toBe(0)
    }
  })

  it('waits for the next try when the first run throws', () => {
    let broken = false
    const use = named(() => {
      const hidden = hydrated('hidden', ref(0))
      if (broken) throw Error('broken')
      return { count: ref(0), hidden: () => hidden }
    })
    const inBrowser = receive(serve(() => [use().count.value++, use().hidden().value++]))
    broken = true
    expect(() => inBrowser(use)).toThrow('broken')
    broken = false
    expect([inBrowser(use).count.value, inBrowser(use).hidden().value]).toEqual([1, 1])
  })

  it('is spent by an async run that is disposed before its result', async () => {
    const sent = serve(() => named(() => ref(1))())
    const gate = deferred()
    const use = named(async () => (await gate.promise, ref(0)))
    const inBrowser = receive(sent)
    inBrowser(use.acquire).release()
    gate.resolve()
    expect((await inBrowser(use)).value).toBe(0)
  })

  it('reaches a scope that started before hydrate()', () => {
    const use = named(() => ref(0))
    const browser = createRegistry()
    const count = browser.run(use)
    hydrate(browser, parse(serve(() => use().value++)))
    expect(count.value).toBe(1)
  })

  it('is not wiped by the destroy label of the page being hydrated, but is by the next page', async () => {
    const use = useStateEffect(() => ref('default'), { name: 'text', destroy: 'custom' })
    const showSecond = ref(false)
    const page = (onSetup) => ({
      setup() {
        const { text } = use({
          destroyLabels: ['fresh'],
          props: { stateEffectDestroyLabel: 'fresh' },
        })
        onSetup(text)
        return () => h('p', text.value)
      },
    })
    const root = (onSetup) => {
      const [First, Second] = [page(onSetup), page(() => {})]
      return { setup: () => (use(), () => h(showSecond.value ? Second : First)) }
    }
    const [server, browser] = [createRegistry(), createRegistry()]
    const element = document.createElement('div')
    element.innerHTML = await renderToString(
      createSSRApp(root((text) => (text.value = 'server'))).use(server),
    )
    hydrate(browser, dehydrate(server))
    const app = createSSRApp(root(() => {})).use(browser)
    app.mount(element)
    expect(element.textContent).toBe('server')
    showSecond.value = true
    await expect.poll(() => element.textContent).toBe('default')
    app.unmount()
  })
})

describe('hydrated', () => {
  it.each([{ name: 'it' }, {}])(
    'carries private state and applies it at once, with %j',
    (options) => {
      let fetches = 0
      const use = defineShared(() => {
        const loaded = hydrated('loaded', ref(false))
        if (!loaded.value) fetches++
        loaded.value = true
      }, options)
      const inBrowser = receive(serve(use))
      inBrowser(use)
      expect(fetches).toBe(1)
      inBrowser(use.reset)
      expect(fetches).toBe(2)
    },
  )

  it('refuses misuse', () => {
    expect(() => hydrated('a', ref())).toThrow('hydrated: called outside a shared composable')
    expect(named(() => hydrated('a', {}))).toThrow(
      'it: hydrated(a) needs a string and a writable ref',
    )
    expect(named(() => [hydrated('a', ref()), hydrated('a', ref())])).toThrow(
      'hydrated(a) was called twice',
    )
  })
})

describe('an error names', () => {
  it('two handles with one name, on either side', () => {
    const [useA, useB] = [named(() => ref(0)), named(() => ref(0))]
    const text = '[vue-lifetimes] it: two handles have this name.'
    expect(() => serve(() => [useA(), useB()])).toThrow(text)
    expect(() => receive(serve(useA))(() => [useA(), useB()])).toThrow(text)
  })

  it.each([
    [{ list: [() => {}] }, 'bad.list[0] is a function'],
    [new (class Socket {})(), 'bad is an instance of Socket'],
    [new Map([['key', Symbol()]]), 'bad.key is a symbol'],
    [Promise.resolve(), 'bad is an instance of Promise'],
    [JSON.parse('{"__proto__":1}'), 'bad is an object with a __proto__ key'],
  ])('a member that cannot be sent: %#', (value, text) => {
    expect(() => serve(named(() => ({ bad: shallowRef(value) })))).toThrow(
      `it: ${text}, which cannot be sent`,
    )
  })

  it.each([
    [undefined, 'not a snapshot'],
    ['{"version":1}', 'not a snapshot'],
    [{ version: 1, entries: [null] }, 'not a snapshot'],
    [{ version: 2, entries: [] }, 'has format 2, and this release reads format 1'],
  ])('what is wrong with the snapshot %j', (snapshot, text) => {
    expect(() => hydrate(createRegistry(), snapshot as never)).toThrow(text)
  })

  it('a missing registry', () => {
    expect(() => dehydrate({} as never)).toThrow('dehydrate: the first argument is not a registry')
  })
})

// Static sites store snapshots. This file stays as it is, and every release must read it.
it('reads a stored snapshot of format 1', () => {
  const inBrowser = receive(storedSnapshot)
  const cart = inBrowser(
    defineShared(
      () => {
        const coupon = hydrated('coupon', ref(''))
        return {
          items: ref([]),
          filter: reactive({ tags: new Set([1]) }),
          mouse: { x: ref(0) },
          coupon: () => coupon.value,
        }
      },
      { name: 'cart' },
    ),
  )
  const user = inBrowser(() => defineKeyed(() => ref(), { name: 'user' })({ id: 7 }))
  expect([
    cart.items.value,
    [...cart.filter.tags],
    cart.mouse.x.value,
    cart.coupon(),
    user.value,
  ]).toEqual([['tea'], [2n], 3, 'SAVE', new Date(0)])
})
