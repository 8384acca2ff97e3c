import { StorageSerializers, useLocalStorage } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import persistedState from 'pinia-plugin-persistedstate'
import { describe, expect, it, vi } from 'vitest'
import { createApp, effectScope, nextTick, reactive, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { page, store, storing } from '../../support/storage'

/** Loads a page, and gives the state under `key` with the errors that the app heard of. */
function load(initial, options = {}) {
  const { hold, errors } = page()
  const view = hold(storing('key', () => initial, {}, options)).value
  return { ...view, value: view.state.value, errors: errors.map(String) }
}

const storeOurs = (value) =>
  store(
    localStorage,
    storing('key', () => undefined),
    value,
  )

describe('what VueUse wrote', () => {
  async function write(initial, value, options = {}) {
    const scope = effectScope()
    scope.run(() => useLocalStorage('key', initial, options))!.value = value
    await nextTick()
    scope.stop()
  }

  it.each([
    ['', 'plain'],
    ['light', ''],
    ['', '[draft] hi'],
    ['', '{"a":1}'],
    ['', '"Hi", said Ada'],
    ['', 'null'],
    [null, 'eyJhbGci.e30.sig'],
    [null, '12345678901234567890'],
    [null, '1e5'],
    [null, '[draft] hi'],
    [0, -1.5],
    [0, Infinity],
    [0, NaN],
    [true, false],
    [false, true],
    [new Date(0), new Date(1e12)],
    [new Map(), new Map([[1, { a: 2 }]])],
    [new Set(['a']), new Set()],
    [new Set(), new Set(['a', 1])],
    [[], [1, { a: null }]],
    [{ user: { name: '' } }, { user: null }],
    [{ range: [new Date(0)] }, { range: [new Date(1), new Date(2)] }],
  ])('opens with the default %o: %o', async (initial, value) => {
    await write(structuredClone(initial), value)
    const opened = load(initial)
    expect([opened.value, opened.errors]).toEqual([value, []])
  })

  it('opens an object with a null default', async () => {
    await write(null, { name: 'Ada' }, { serializer: StorageSerializers.object })
    expect(load(null).value).toEqual({ name: 'Ada' })
  })

  it.each([
    ['closed', { isOpen: true }],
    ['closed', true],
    ['[draft] hi', ''],
    [{ name: 'Ada' }, ''],
  ])('reaches migrate, whose result is written back: %o', async (old, initial) => {
    await write(old, old)
    const migrate = vi.fn(() => initial)
    load(initial, { version: 1, migrate })
    expect(JSON.parse(localStorage.getItem('key')!).version).toBe(1)
    expect(load(initial, { version: 1, migrate }).value).toEqual(initial)
    expect(migrate.mock.calls).toEqual([[old, 0]])
  })

  it.each([
    ['closed', 0, {}, 'JSON'],
    ['closed', [], {}, 'String in place of Array'],
    ['soon', new Date(0), {}, 'String in place of Date'],
    ['{"name":"A', {}, { version: 1, migrate: () => ({}) }, 'JSON'],
  ])('is refused if it is %s and the default is %o', async (text, initial, options, cause) => {
    await write(text, text)
    const { value, errors } = load(initial, options)
    expect([value, errors]).toEqual([initial, [expect.stringContaining(cause)]])
  })
})

it("opens what Pinia's plugin wrote, which kept nothing of a Set or a Map", async () => {
  const state = () => ({
    token: null,
    isAdmin: true,
    at: new Date(0),
    rows: [],
    tags: new Set(['new']),
    deep: { byId: new Map(), count: 0 },
  })
  const changes = { token: '12345678901234567890', isAdmin: false, at: new Date(1), rows: [{}] }
  const pinia = createPinia().use(persistedState)
  createApp({}).use(pinia)
  const theirs = defineStore('key', { state, persist: true })(pinia)
  theirs.$patch({ ...changes, deep: { count: 2 } })
  theirs.tags.add('lost')
  await nextTick(theirs.$dispose)
  const { value, errors } = load(state())
  expect(value).toEqual({ ...state(), ...changes, deep: { byId: new Map(), count: 2 } })
  expect(errors).toEqual([])
})

describe.each([
  ["another library's data", (data) => localStorage.setItem('key', JSON.stringify(data))],
  ['an older version with no migrate', storeOurs],
])('%s', (_, write) => {
  it.each([
    [0, [], 'Number in place of Array'],
    [{ a: { list: '' } }, { a: { list: [] } }, 'String in place of Array at a.list'],
    [{ a: false }, { a: {} }, 'Boolean in place of Object at a'],
    [{ a: [] }, { a: {} }, 'Array in place of Object at a'],
    [{ a: 'tea' }, { a: new Set() }, 'String in place of Set at a'],
    [{ a: [1] }, { a: new Map() }, 'Array in place of Map at a'],
    [[{ tags: [] }, { tags: 5 }], [{ tags: [] }], 'Number in place of Array at [1].tags'],
  ])('is set aside if it is %j and the default is %o', async (data, initial, cause) => {
    await write(data)
    const text = localStorage.getItem('key')
    const { value, errors, flush } = load(structuredClone(initial), { version: 1 })
    expect([value, errors]).toEqual([initial, [expect.stringContaining(cause)]])
    await flush()
    expect(localStorage.getItem('key:unread:1')).toBe(text)
  })
})

it('our own data of the same version opens as it is', async () => {
  await storeOurs({ filter: 'all', tags: {} })
  expect(load({ filter: [], tags: new Set() }).value).toEqual({ filter: 'all', tags: {} })
})

it('a load that one member cannot take changes no member', async () => {
  await storeOurs({ name: 'Ada', list: null })
  const { hold, errors } = page()
  const use = defineShared(() => {
    const group = { name: ref(''), list: reactive([]) }
    persist('key', group)
    return group
  })
  expect(hold(use).value.name.value).toBe('')
  expect(errors.map(String)).toEqual([expect.stringContaining('Null in place of Array at list')])
})
