import { expect, it } from 'vitest'
import { reactive, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { memory, page, store, storing } from '../../support/storage'

it.each([
  [null, [], 'Null in place of Array'],
  [{ view: { tags: null } }, { view: { tags: [] } }, 'Null in place of Array at view.tags'],
  [
    { size: 'big', isOn: 1 },
    { size: 1, isOn: false },
    'String in place of Number at size, Number in place of Boolean at isOn',
  ],
])(
  'older data of another kind opens, is reported and is set aside: %o',
  async (old, initial, report) => {
    const storage = memory()
    await store(
      storage,
      storing('prefs', () => 'unset'),
      old,
    )
    const text = storage.texts.get('prefs')
    const { hold, errors } = page({ storage })
    const view = hold(storing('prefs', () => initial, {}, { version: 1 })).value
    expect(view.state.value).toEqual(old)
    view.state.value = initial
    await view.flush()
    expect(errors.map(String)).toEqual([expect.stringContaining(report)])
    expect([storage.texts.get('prefs:unread:1'), view.error.value]).toEqual([text, undefined])
  },
)

it('null that the same version stored is no fault, nor is any value for a default of null', async () => {
  const storage = memory()
  await store(
    storage,
    storing('list', () => []),
    null,
  )
  await store(
    storage,
    storing('user', () => null),
    { name: 'Ada' },
  )
  const { hold, errors } = page({ storage })
  expect(hold(storing('list', () => [])).value.state.value).toBe(null)
  expect(hold(storing('user', () => null, {}, { version: 1 })).value.state.value).toEqual({
    name: 'Ada',
  })
  expect(errors).toEqual([])
})

it.each([
  ['an object of refs', () => ({ body: ref(''), size: ref(1) }), 'editor:unread:1', 1],
  ['a reactive object', () => reactive({ body: '', size: 1 }), 'editor', 0],
])('a renamed field is not lost in %s', async (_, make, keptAt, reports) => {
  const storage = memory()
  storage.texts.set('editor', '{"text":"Dear Bob","size":2}')
  const { hold, errors } = page({ storage })
  const use = defineShared(() => {
    const state = make()
    return { state: reactive(state), ...persist('editor', state) }
  })
  const view = hold(use).value
  expect(++view.state.size).toBe(3)
  await view.flush()
  expect(storage.texts.get(keptAt)).toContain('Dear Bob')
  expect(errors.map(String)).toEqual(
    Array(reports).fill(expect.stringContaining('the state has no text')),
  )
})
