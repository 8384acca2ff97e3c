import { describe, expect, it } from 'vitest'
import { ref, toRaw } from 'vue'
import type { ScopeInfo } from 'vue-lifetimes'
import { keyOfPath } from '../../devtools/tab/state-protocol'
import { editState, stateRows } from '../../devtools/tab/state-rows'

/** Opens an editor on a path within `it`, as the tab does. */
function open<T>(value: T, ...inner: string[]) {
  const state = ref(value)
  const scope = { id: 1, value: { it: state } } as ScopeInfo
  const path = ['it', ...inner]
  const expanded = inner.map((_, index) => keyOfPath(path.slice(0, index + 1)))
  const look = { id: 1, earlierIds: [], expanded, editing: [keyOfPath(path)], firstRow: 0 }
  const row = () => stateRows(scope, look).find((it) => keyOfPath(it.path) === keyOfPath(path))
  const { version, json } = row().draft
  const edit = { type: 'edit' as const, id: 1, editId: 1, path, firstRow: 0, version }
  const save = (next: unknown, agreed = {}) => {
    editState(scope, { ...edit, value: next, typeChanges: [], ...agreed })
    return row()?.answer
  }
  return { state, json, save }
}

describe("a save from the chart's editor", () => {
  it.each([
    [['a'], 'a', { path: 'it', from: 'a list', to: 'text' }],
    [{ a: 1 }, null, { path: 'it', from: 'an object', to: 'null' }],
    [{ a: [{ b: 1 }] }, { a: [{ b: '1' }] }, { path: 'it.a.0.b', from: 'a number', to: 'text' }],
    [new Map([[1, true]]), { 1: [] }, { path: 'it.1', from: 'a boolean', to: 'a list' }],
    [new Set(['a']), ['a', 2], { path: 'it.1', from: 'text', to: 'a number' }],
    [1n, 'one', { path: 'it', from: 'a BigInt', to: 'text' }],
  ])('asks before %o becomes %j', (before, next, change) => {
    const { state, save } = open(structuredClone(before))
    expect(save(next)).toMatchObject({ type: 'retyped', typeChanges: [change] })
    expect(toRaw(state.value)).toEqual(before)
    expect(save(next, { typeChanges: [change] })).toMatchObject({ type: 'saved' })
    expect(toRaw(state.value)).not.toEqual(before)
  })

  it('does not ask about what keeps its type, or had none', () => {
    const kept = { at: new Date(0), big: 1n, set: new Set([1]), node: document.body }
    const { state, json, save } = open({ ...kept, empty: null })
    expect(save({ ...JSON.parse(json), empty: 5 })).toMatchObject({ type: 'saved' })
    expect(toRaw(state.value)).toEqual({ ...kept, empty: 5 })
  })

  it('asks about the members of a new item, which are plain JSON', () => {
    const { json, save } = open([{ at: new Date(0), tags: ['a'], seen: new Set(), due: null }])
    const [first] = JSON.parse(json)
    expect(save([first, { ...first, tags: [1], due: 5 }])).toMatchObject({
      typeChanges: [
        { path: 'it.1.at', from: 'a date', to: 'text' },
        { path: 'it.1.tags.0', from: 'text', to: 'a number' },
        { path: 'it.1.seen', from: 'an instance of Set', to: 'a list' },
      ],
    })
  })

  it.each([
    ['a copied item', (json) => ({ rows: [...json.rows, json.rows[0]] }), 'it.rows.1.node'],
    ['a renamed member', (json) => ({ lines: json.rows }), 'it.lines.0.node'],
  ])('does not write "(not editable)" into %s', (_, change, path) => {
    const { state, json, save } = open({ rows: [{ node: document.body }] })
    expect(save(change(JSON.parse(json)))).toMatchObject({
      type: 'failed',
      text: expect.stringContaining(`${path} is new`),
    })
    expect(toRaw(state.value)).toEqual({ rows: [{ node: document.body }] })
  })

  it('says that a text is no date, and writes nothing', () => {
    const { state, save } = open({ n: 1, at: new Date(0) })
    expect(save({ n: 2, at: 'soon' })).toMatchObject({
      type: 'failed',
      text: expect.stringContaining('it.at is a date, and "soon" is not one.'),
    })
    expect(state.value.n).toBe(1)
  })

  it('keeps a change that the tab has not seen, unless told to overwrite it', () => {
    const { state, save } = open('first')
    state.value = 'theirs'
    expect(save('mine')).toMatchObject({ type: 'changed' })
    expect(state.value).toBe('theirs')
    save('mine', { version: undefined })
    expect(state.value).toBe('mine')
  })

  it('does not write to another item that has moved into the place', () => {
    const { state, save } = open([{ done: false }], '0', 'done')
    state.value.unshift({ done: false })
    expect(save(true)).toMatchObject({ type: 'changed' })
    expect(state.value).toEqual([{ done: false }, { done: false }])
  })
})

describe('an item of an edited list stays itself', () => {
  const uploads = () => [
    { id: 1, due: null, note: 'one', file: new File([], 'a.pdf') },
    { id: 2, due: new Date(2), note: undefined, file: new File([], 'b.pdf') },
    { id: 3, due: new Date(3), note: undefined, file: new File([], 'c.pdf') },
  ]

  describe.each([
    ['an array', (items) => items],
    ['a Set', (items) => new Set(items)],
  ])('in %s', (_, listOf) => {
    it.each([
      ['another is deleted', [1, 2]],
      ['the order changes', [2, 0, 1]],
    ])('when %s', (_, order) => {
      const items = uploads()
      const expected = order.map((index) => ({ ...items[index] }))
      const { state, json, save } = open(listOf([...items]))
      expect(save(order.map((index) => JSON.parse(json)[index]))).toMatchObject({ type: 'saved' })
      const saved = [...toRaw(state.value)]
      expect(saved).toEqual(expected)
      expect(saved.map((it) => items.indexOf(it))).toEqual(order)
    })
  })

  it('when it is changed and moved at once', () => {
    const items = uploads()
    const { state, json, save } = open([...items])
    const [, second, third] = JSON.parse(json)
    save([{ ...second, due: new Date(9).toJSON() }, third])
    expect(toRaw(state.value)[0]).toBe(items[1])
    expect(items[1]).toMatchObject({ id: 2, due: new Date(9), note: undefined })
  })

  it('when a new one comes before it', () => {
    const first = { id: 1, text: 'a' }
    const { state, save } = open([first])
    save([
      { id: 2, text: 'new' },
      { id: 1, text: 'b' },
    ])
    expect(toRaw(state.value)).toEqual([{ id: 2, text: 'new' }, first])
    expect(first).toEqual({ id: 1, text: 'b' })
  })

  it('when JSON cannot express it', () => {
    const { state, json, save } = open(['a', 'b', document.body])
    save(JSON.parse(json).slice(1))
    expect(toRaw(state.value)).toEqual(['b', document.body])
  })
})
