import { kit } from './backend'
import { describe, expect, it, vi } from 'vitest'
import { computed, reactive, ref } from 'vue'
import { defineKeyed, defineShared, resetLabel, useRegistry } from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { takeLogs } from '../support/console'
import { deferred, isDev, sleep } from '../support/env'
import { using } from '../support/mount'
import { inspect, listen, shown } from './inspect'

const labelsOf = (nodes) => nodes.map((it) => [it.label, ...it.tags.map((tag) => tag.label)].join())

describe.runIf(isDev)('the inspector', () => {
  it('keeps a reset and an error in History, however many rows come and go after them', async () => {
    const { rows } = await inspect()
    defineShared(() => ({}), { name: 'user', labels: ['session'] })()
    resetLabel('session')
    expect(defineShared(() => JSON.parse('{'), { name: 'broken' })).toThrow()
    const useRow = defineKeyed(() => {})
    for (let key = 0; key < 500; key++) useRow.acquire(key).release()
    const sections = await rows('History')
    const texts = (name: string) => sections[name].map((row) => shown(row.value))
    expect(texts('earlier resets')).toEqual([
      expect.stringContaining('reset user · label "session"'),
    ])
    expect(texts('earlier errors')).toEqual([expect.stringContaining('error broken')])
    expect(texts('earlier disposals')).toHaveLength(100)
  })

  it('tells namesakes apart, and shows the file of a handle without a name', async () => {
    const { add, tree } = await inspect()
    const Form = using(defineShared(() => {}, { name: 'form' }).provide, 'Form')
    await add(Form)
    await add(Form)
    defineShared(() => {})()
    expect((await tree())[0].children.map((it) => it.label)).toEqual([
      'form in <Form>',
      'form in <Form> #2',
      expect.stringMatching(/^anonymous #\d+ \(tools.test.ts\)$/),
    ])
  })

  it('shows a scope that was disposed, or failed, until its consumers have gone', async () => {
    const { add, tree, details, act } = await inspect()
    let offline = false
    const useGone = defineShared(() => {}, { name: 'gone' })
    const useDown = defineShared(() => offline && JSON.parse('{'), { name: 'down' })
    const remove = await add(using(() => [useGone(), useDown()], 'Page'))
    const scopes = async () => labelsOf((await tree())[0].children)
    offline = true
    useGone.dispose()
    expect(useDown.reset).toThrow()
    expect(await scopes()).toEqual([
      'gone,disposed,1 stranded consumer',
      'down,failed,1 stranded consumer',
    ])
    expect(await details('down')).toEqual({
      scope: { failed: expect.stringContaining('SyntaxError') },
      'stranded consumers': { component: '<Page>' },
    })
    offline = false
    await act('Reset', 'down')
    expect((await scopes())[1]).toBe('down,1 consumer,auto')
    await remove()
    expect(await scopes()).toEqual([])
  })

  it('says when a scope returns no writable state', async () => {
    const { details } = await inspect()
    defineShared(() => ({ total: computed(() => 1) }), { name: 'derived' })()
    defineShared(() => ref(1), { name: 'plain' })()
    expect((await details('derived')).note.state).toContain('returns no writable state')
    expect((await details('plain')).note).toBeUndefined()
  })

  it('pages to any row, and edits there', async () => {
    const { details, edit, act, rows: sections } = await inspect()
    const rows = defineShared(() => ref(Array.from({ length: 5000 }, (_, v) => ({ v }))), {
      name: 'it',
    })()
    const page = async () => Object.entries((await details('it')).state.value)[0]
    await act('Next', 'it')
    expect((await page())[0]).toBe('Array[5,000, 100 to 199 shown]')
    await edit('it', [(await sections('it')).page[0].key], 4990)
    expect((await page())[1][4999]).toEqual({ v: 4999 })
    await edit('it', ['value', '4999', 'v'], -1)
    await edit('it', ['value'], { 4900: { v: -2 } })
    expect([rows.value.length, rows.value[4999].v, rows.value[4900].v]).toEqual([5000, -1, -2])
  })
})

describe.runIf(isDev)('the root', () => {
  async function twoScopes() {
    const page = await inspect()
    const cart = defineShared(
      () => ({
        items: ref([...Array(300).keys()]),
        at: ref(new Date(0)),
        owner: ref<unknown>(undefined),
      }),
      { name: 'cart' },
    )()
    const form = defineKeyed(() => reactive({ tags: new Set(['a']) }), { name: 'form' })(7)
    return { ...page, cart, form }
  }

  it("shows and edits every scope's state, and resets them all", async () => {
    const { details, edit, act, form } = await twoScopes()
    expect(Object.keys((await details('Scopes')).state)).toEqual(['cart', 'form(7)'])
    await edit('Scopes', ['form(7)', 'tags', '0'], 'b')
    expect([...form.tags]).toEqual(['b'])
    await act('Reset', 'Scopes')
    expect([...form.tags]).toEqual(['a'])
    await act('Dispose', 'Scopes')
    expect(useRegistry().scopes()).toEqual([])
  })

  it.each(['Scopes', 'cart'])(
    'pastes what it copied from %s, whole and with its types',
    async (node) => {
      const { act, cart } = await twoScopes()
      cart.items.value[250] = -1
      cart.at.value = new Date(5)
      await act('Copy', node)
      await act('Reset', node)
      await act('Paste', node)
      expect([cart.items.value[250], cart.at.value, cart.owner.value]).toEqual([
        -1,
        new Date(5),
        undefined,
      ])
    },
  )

  it.each([
    ['{', 'SyntaxError'],
    ['[1]', 'The state is not a JSON object'],
    ['{ "cart": { "items": [] }, "form(7)": 1 }', 'The state of form(7) is not a JSON object'],
    ['{ "gone": {}, "cart": { "other": 1 } }', 'nothing live takes the state of gone, cart.other'],
  ])('says what is wrong with %s, and changes nothing', async (text, cause) => {
    const { act, cart } = await twoScopes()
    await navigator.clipboard.writeText(text)
    await act('Paste', 'Scopes')
    expect([takeLogs(), cart.items.value.length]).toEqual([[expect.stringContaining(cause)], 300])
  })
})

it.runIf(isDev).each([
  ['Copy', 'writeText', 'Save state to a file'],
  ['Paste', 'readText', 'Load state from a file'],
])('%s says what to do when the clipboard is refused', async (action, method, way) => {
  const { act } = await inspect()
  defineShared(() => ref(0), { name: 'it' })()
  const refusal = vi
    .spyOn(navigator.clipboard, method)
    .mockRejectedValue(new DOMException('no', 'NotAllowedError'))
  await act(action, 'it')
  refusal.mockRestore()
  expect(takeLogs()).toEqual([expect.stringMatching(new RegExp(`${way}.*Emulate a focused page`))])
})

describe.runIf(isDev)('the timeline', () => {
  async function recording() {
    const { id } = await inspect()
    kit.ctx.state.timelineLayersState[id()] = true
    const sent = listen('sendTimelineEventToClient', id())
    return (title: RegExp) => sent.map((it) => it.event).filter((it) => title.test(it.title))
  }

  it("has each call's result or failure, and its duration", async () => {
    const events = await recording()
    const response = deferred()
    const { add, load } = defineShared(
      () => ({ add: (n) => n + 1, load: () => response.promise }),
      { name: 'it' },
    )()
    add(1)
    const loading = load().catch(() => {})
    await sleep()
    response.reject(Error('down'))
    await loading
    await sleep()
    expect(
      events(/call/).map(({ subtitle, data }) => [
        subtitle.replace(/[\d.]+ ms/, 'n ms'),
        data.result ?? data.error,
      ]),
    ).toEqual([
      ['add(), returned after n ms', 2],
      ['load(), pending', undefined],
      ['load(), failed after n ms', 'Error: down'],
    ])
  })

  it('gives the path and values of a change, however far into a list', async () => {
    const events = await recording()
    const { rows, other } = defineShared(() => ({
      rows: ref(Array.from({ length: 500 }, (_, v) => ({ v }))),
      other: ref(0),
    }))()
    for (const change of [() => {}, () => rows.value[450].v++, () => other.value++]) {
      change()
      await sleep()
    }
    expect(events(/change/).map(({ data }) => [data.path, data.oldValue, data.newValue])).toEqual([
      ['rows[450].v', 450, 451],
      ['other', 0, 1],
    ])
  })

  it('does not list all scopes for each that starts', async () => {
    await recording()
    const listing = vi.spyOn(useRegistry(), 'scopes')
    const use = defineKeyed(() => ref(0), { destroyAfter: 60_000 })
    for (let key = 0; key < 400; key++) await use(key)
    expect(listing.mock.calls.length).toBeLessThan(10)
  })
})

it.runIf(isDev)('tags a scope that is pending, paused or lite', async () => {
  const { node } = await inspect()
  const answer = deferred()
  defineShared(() => answer.promise, { name: 'slow' })()
  defineShared(() => ref(0), { name: 'idle', destroy: false, pauseWhenUnused: true })()
  const lease = lite.defineShared(() => ref(0), { name: 'small' }).acquire()
  const tags = () =>
    Promise.all(['slow', 'idle', 'small'].map(async (it) => (await node(it)).tags[2]?.label))
  expect(await tags()).toEqual(['pending', 'paused', 'lite'])
  answer.resolve()
  await sleep()
  expect((await tags())[0]).toBe(undefined)
  lease.release()
})
