import { kit } from './backend'
import { toggleClientConnected } from '@vue/devtools-kit'
import { describe, expect, it, vi } from 'vitest'
import {
  computed,
  createSSRApp,
  getCurrentInstance,
  onMounted,
  reactive,
  ref,
  shallowRef,
  toRaw,
} from 'vue'
import {
  createRegistry,
  defineKeyed,
  defineShared,
  resetLabel,
  useRegistry,
  useStateEffect,
} from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import { defineStore } from 'vue-lifetimes/shared-store'
import { renderToString } from 'vue/server-renderer'
import { takeLogs } from '../support/console'
import { isDev, sleep, survivors, thrower } from '../support/env'
import { using } from '../support/mount'
import { inspect, listen, setPanelOpen, shown } from './inspect'

const outline = (nodes) =>
  nodes.map(({ label, tags, children }) => {
    const line = `${label}: ${tags.map((tag) => tag.label).join(', ')}`
    return children.length ? [line, outline(children)] : line
  })

function cart(options = {}) {
  const composable = () => {
    const items = ref<string[]>([])
    return {
      items,
      size: computed(() => items.value.length),
      add: (item: string) => items.value.push(item),
    }
  }
  return defineShared(composable, { name: 'cart', labels: ['session'], ...options })
}

describe.runIf(isDev)('the tree', () => {
  it('lists each kind of scope with its count, lifetime and labels', async () => {
    const { add, tree } = await inspect()
    const useUser = defineKeyed(() => {}, { name: 'user', destroyAfter: 60_000 })
    await add(
      using(
        () => [cart()(), useUser(7), defineShared(() => {}, { name: 'form' }).provide()],
        'Page',
      ),
    )
    useUser('8')
    defineShared(() => {}, { name: 'stray' })()
    defineStore(0, null, { name: 'store' })()
    expect(outline(await tree())).toEqual([
      [
        'Scopes: 6 live',
        [
          'cart: 1 consumer, auto, session',
          [
            'user: 2 keys',
            ['user(7): 1 consumer, auto', 'user("8"): 0 consumers, waiting to be disposed'],
          ],
          'form in <Page>: 1 consumer, auto, private',
          'stray: 0 consumers, never had a consumer',
          'store: 0 consumers, kept',
        ],
      ],
      ['Labels: ', [['session: 1 scope', ['cart: 1 consumer, auto, session']]]],
      'History: ',
    ])
  })

  it('is searched by name or label, and keeps the search when it refreshes', async () => {
    const { tree, id } = await inspect()
    const useCart = cart()
    useCart()
    defineShared(() => {}, { name: 'Theme' })()
    const found = (roots) => roots[0].children.map((node) => node.label)
    expect([
      found(await tree('theme')),
      found(await tree('none')),
      found(await tree('sess')),
    ]).toEqual([['Theme'], [], ['cart']])
    const sent = listen('sendInspectorTreeToClient', id())
    useCart.acquire()
    await vi.waitUntil(() => sent.length, 5000)
    expect(outline(sent[0].rootNodes[0].children)).toEqual(['cart: 1 consumer, auto, session'])
  })

  it.each([
    ['before the registry', () => [devtools, createRegistry()]],
    ['after the registry', () => [createRegistry(), devtools]],
    ['without a registry', () => [devtools]],
  ])(
    'has the scopes and history from before the panel opened, installed %s',
    async (_, plugins) => {
      setPanelOpen(false)
      const { node, history } = await inspect([...plugins(), (app) => app.runWithContext(cart())])
      setPanelOpen(true)
      await sleep()
      expect([(await node('cart')).label, await history()]).toEqual(['cart', ['create cart']])
    },
  )

  it('gets its tab in a client that starts to listen late', async () => {
    const { id } = await inspect()
    await sleep(100)
    const announced = new Set()
    kit.ctx.hooks.hook('sendInspectorToClient', (all) => all.forEach((it) => announced.add(it.id)))
    toggleClientConnected(true)
    await expect.poll(() => [...announced], { timeout: 5000 }).toEqual([id()])
    toggleClientConnected(false)
  })

  it('keeps two apps apart', async () => {
    const useCart = cart()
    const [first, second] = [await inspect(), await inspect()]
    const views = [first, second].map(({ app }) => app.runWithContext(useCart))
    views.forEach((view, index) => view.add(`app ${index}`))
    await second.act('Reset', 'cart')
    expect((await second.details('cart')).state.items).toEqual([])
    first.activate()
    expect((await first.details('cart')).state.items).toEqual(['app 0'])
  })
})

describe.runIf(isDev)('a selected scope', () => {
  it('shows its members, consumers, dependencies, options and resets', async () => {
    const { add, details, rows } = await inspect()
    const useCart = cart({ plugins: [defineShared(() => {}, { name: 'user' })] })
    await add(using(useCart, 'Header'))
    defineShared(useCart, { name: 'checkout' })()
    useCart.acquire()
    await add(using(() => onMounted(() => resetLabel('session')), 'Logout'))
    useCart().add('tea')
    expect(await details('cart')).toMatchObject({
      state: { items: ['tea'] },
      computeds: { size: 1 },
      functions: { add: 'function add()' },
      consumers: {
        component: '<Header>',
        scope: 'checkout',
        lease: expect.stringMatching(/^a lease taken at tests\/devtools\/inspector.test.ts:\d+/),
      },
      uses: { user: '1 consumer, auto' },
      scope: { lifetime: 'auto', consumers: 3, runs: 2, age: expect.stringMatching(/^\d+ s$/) },
      options: { destroy: true, labels: ['session'] },
    })
    expect((await rows('cart')).resets.map((row) => shown(row.value))).toEqual([
      expect.stringMatching(/^label "session", by <Logout>, at .*inspector.test.ts/),
    ])
  })

  it.each([
    ['a ref', () => ref(1), { value: 1 }],
    ['a reactive array', () => reactive([1]), { value: [1] }],
    ['a reactive object', () => reactive({ a: ref(1), b: 2 }), { a: 1, b: 2 }],
    ['a tuple', () => [ref(1)], { 0: 1 }],
    ['a promise', () => new Promise(() => {}), { result: '(pending)' }],
    ['what a promise gave', async () => ({ a: ref(1) }), { a: 1 }],
    ['nothing', () => {}, { value: undefined }],
  ])('shows a result that is %s', async (_, composable, state) => {
    const { details } = await inspect()
    defineShared(composable, { name: 'it' })()
    await sleep()
    expect(JSON.stringify((await details('it')).state).replace(/"value":"__vue.*"/, '')).toBe(
      JSON.stringify(state),
    )
  })

  it('keeps refreshing while a value changes every 50 ms', async () => {
    const { rows, id } = await inspect()
    const count = defineShared(() => ref(0), { name: 'count' })()
    await rows('count')
    const sent = listen('sendInspectorStateToClient', id())
    const timer = setInterval(() => count.value++, 50)
    await vi.waitUntil(() => sent.length >= 3, 10_000).finally(() => clearInterval(timer))
    await expect.poll(() => sent.at(-1).state.state[0].value, { timeout: 5000 }).toBe(count.value)
  })

  it('shows HTML in a name, label, key or value as text', async () => {
    const { details, history, tree } = await inspect()
    const html = '<img src=x>'
    const value = {
      _custom: { display: html },
      compilerOptions: 1,
      after: html,
      error: new Error(html),
    }
    const use = defineKeyed(() => ({ value: shallowRef(value) }), { name: html, labels: [html] })
    defineShared(() => use(html), { name: html })()
    resetLabel(html)
    const { state, consumers } = await details(`${html}("${html}")`)
    expect(state.value).toEqual({
      '_custom\u200b': { display: html },
      'compilerOptions\u200b': 1,
      after: html,
      error: `Error: ${html}`,
    })
    expect(consumers).toEqual({ scope: html })
    expect((await history())[0]).toContain(`reset ${html}("${html}") · label "${html}"`)
    expect(JSON.stringify(await tree())).not.toContain('tooltip')
  })

  it('bounds and guards what it sends, and says what it cut', async () => {
    const { details, tree, add } = await inspect()
    const circular = { self: {} }
    circular.self = circular
    const nested = (depth) => (depth ? { in: nested(depth - 1) } : 1)
    let component
    await add(using(() => (component = getCurrentInstance()!.proxy)))
    defineShared(
      () => ({
        circular: ref(circular),
        getter: reactive({
          get bad() {
            throw Error('no')
          },
          good: 1,
        }),
        failing: computed(thrower(Error('no'))),
        node: ref(document.body),
        component: shallowRef(component),
        rows: ref(Array.from({ length: 100_000 }, (_, id) => ({ id }))),
        set: ref(new Set(Array(10_000).keys())),
        deep: ref(nested(5000 / 5)),
      }),
      { name: 'hard' },
    )()
    const useMany = defineKeyed(() => ref(0), { name: 'many' })
    for (let key = 0; key < 1000; key++) useMany(key)
    expect(takeLogs()).toEqual([expect.stringContaining('many: 100 keys were started')])

    const { state } = await details('hard')
    expect(state).toMatchObject({
      circular: { self: '(circular)' },
      getter: { bad: '(threw Error: no)', good: 1 },
      node: '<body>',
      component: '(a component)',
    })
    expect(state.rows['Array[100,000, first 100 shown]'].at(-1)).toBe('(cut short: 99,900 more)')
    expect(Object.keys(state.set)).toEqual(['Set[10,000, first 100 shown]'])
    expect(JSON.stringify(state.deep)).toContain('(cut short: too deep)')
    expect(JSON.stringify(state).length).toBeLessThan(5000)
    expect((await tree())[0].children[1].children.at(-1).label).toBe(
      '(cut short: 750 more, search to find them)',
    )
    expect((await tree('many(999)'))[0].children[0].children).toHaveLength(1)
  })

  it('is not held or changed by being inspected', async () => {
    const { add, rows } = await inspect()
    const useCart = cart()
    const remove = await add(using(useCart))
    await rows('cart')
    await sleep(300)
    expect(useCart.subscribers).toBe(1)
    const state = new WeakRef(toRaw(useCart().items.value))
    await remove()
    expect([useCart.active, await survivors([state])]).toEqual([false, 0])
  })

  it('appears under its component in the Components tab', async () => {
    const { add } = await inspect()
    await add(using(() => cart()().add('tea'), 'Header'))
    const [root] = await kit.api.getInspectorTree({ inspectorId: 'components', filter: '' })
    const sectionOf = async ({ id: nodeId }) => {
      const { state } = await kit.api.getInspectorState({ inspectorId: 'components', nodeId })
      return state
        .filter((row) => row.type === 'lifetimes: cart')
        .map((row) => [row.key, shown(row.value)])
    }
    expect(await sectionOf(root.children[0])).toEqual([
      ['(scope)', '1 consumer'],
      ['items', ['tea']],
      ['size', 1],
    ])
    expect(await sectionOf(root)).toEqual([])
  })

  it('is left out of the Components tab, with a note, beyond the first 25', async () => {
    const { add } = await inspect()
    const useRow = defineKeyed(() => ref(0), { name: 'row' })
    await add(using(() => Array.from({ length: 1000 }, (_, key) => useRow(key))))
    const [root] = await kit.api.getInspectorTree({ inspectorId: 'components', filter: '' })
    const nodeId = root.children[0].id
    const { state } = await kit.api.getInspectorState({ inspectorId: 'components', nodeId })
    const rows = state.filter((row) => row.type.startsWith('lifetimes'))
    expect(rows.filter((row) => row.key === '(scope)')).toHaveLength(25)
    expect(shown(rows.at(-1).value)).toBe('(cut short: 975 more)')
  })
})

describe.runIf(isDev)('actions', () => {
  it('reset a scope or a whole label, and dispose', async () => {
    const { act, history, node } = await inspect()
    const views = [cart()(), cart({ name: 'wishes' })()]
    const sizesAfter = async (label: string) => {
      for (const view of views) view.items.value = ['tea']
      await act('Reset', label)
      return views.map((view) => view.size.value)
    }
    expect([await sizesAfter('cart'), await sizesAfter('session')]).toEqual([
      [0, 1],
      [0, 0],
    ])
    await act('Dispose', 'cart')
    expect([await node('cart'), (await history())[0]]).toEqual([
      undefined,
      'dispose cart · manual: dispose() was called',
    ])
  })

  it('copy the whole state, not the part shown', async () => {
    const { act } = await inspect()
    const list = [...Array(500).keys()]
    defineShared(() => ({ list: ref(list), map: ref(new Map([[1, new Set([2n])]])), act() {} }), {
      name: 'it',
    })()
    await act('Copy', 'it')
    expect(JSON.parse(await navigator.clipboard.readText())).toEqual({ list, map: { 1: ['2'] } })
  })
})

describe.runIf(isDev)('history and timeline', () => {
  it('history keeps the last 200 events, of disposed scopes too', async () => {
    const { history } = await inspect()
    const use = defineKeyed(() => {}, { name: 'item' })
    for (let key = 0; key < 110; key++) use.acquire(key).release()
    const events = await history()
    expect([events.length, events[0], events.at(-1)]).toEqual([
      200,
      'dispose item(109) · unused: its last consumer left',
      'create item(10)',
    ])
  })

  it("history folds a tick's consumers into one row", async () => {
    const { add, history } = await inspect()
    const uses = ['cart', 'user'].map((name) => defineShared(() => {}, { name, destroy: false }))
    const remove = await add(using(() => uses.forEach((use) => use()), 'Page'))
    await remove()
    expect(await history()).toEqual([
      'consumers −2 · <Page> left cart, <Page> left user',
      'create user',
      'consumers +2 · <Page> joined cart, <Page> joined user',
      'create cart',
    ])
  })

  it('the timeline has every kind of event, grouped by scope', async () => {
    const { add, id } = await inspect()
    kit.ctx.state.timelineLayersState[id()] = true
    const sent = listen('sendTimelineEventToClient', id())
    const use = defineShared(() => ({ count: ref(0), fail: thrower(Error('no')) }), {
      name: 'it',
      labels: ['session'],
    })
    const remove = await add(using(use, 'Page'))
    await sleep()
    use().count.value++
    await sleep()
    expect(use().fail).toThrow()
    resetLabel('session')
    await remove()
    const events = sent.map((it) => it.event)
    expect(events.map((it) => `${it.title} ${it.subtitle.split(',')[0]}`)).toEqual([
      'create it ',
      'subscribe it <Page>',
      'change it count',
      'call it fail()',
      'error it Error: no',
      'reset it label "session"',
      'change it count',
      'unsubscribe it <Page>',
      'dispose it unused: its last consumer left',
    ])
    expect(events[2].data).toMatchObject({ oldValue: 0, newValue: 1 })
    expect(new Set(events.map((it) => it.groupId)).size).toBe(1)
  })

  it('no state is read while the panel is closed', async () => {
    const { rows } = await inspect()
    const read = vi.fn()
    const state = defineShared(
      () =>
        reactive({
          n: 0,
          get spy() {
            return read()
          },
        }),
      { name: 'it' },
    )()
    await rows('it')
    await sleep(300)
    setPanelOpen(false)
    await sleep(300)
    read.mockClear()
    state.n++
    await sleep(300)
    expect(read).not.toHaveBeenCalled()
    setPanelOpen(true)
    await expect.poll(() => read.mock.calls.length).toBeGreaterThan(0)
  })
})

it.runIf(isDev)("the plugin silences debug's pointer to it", async () => {
  const { add } = await inspect()
  const use = useStateEffect(() => {}, { debug: true })
  await add(using(use))
  expect(use.active).toBe(true)
})

it('on a server the plugin does nothing', async () => {
  const page = useRegistry()
  vi.stubGlobal('document', undefined)
  const app = createSSRApp({ render: () => 'page' })
  const before = { ...app }
  app.use(devtools)
  vi.unstubAllGlobals()
  expect([{ ...app }, await renderToString(app), page.scopes()]).toEqual([before, 'page', []])
})
