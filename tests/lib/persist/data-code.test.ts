import { describe, expect, it } from 'vitest'
import { computed, reactive, ref, shallowRef, toValue, triggerRef } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { memory, page, store, storing } from '../../support/storage'

const withGetter = () => ({
  count: 1,
  get twice() {
    return this.count * 2
  },
})

function withComputed() {
  const count = ref(1)
  return reactive({ count, twice: computed(() => count.value * 2) })
}

function load(storage, make) {
  const { hold, errors } = page({ storage })
  const use = defineShared(() => {
    const state = make()
    const { flush } = persist('key', state)
    return { flush, state: () => state }
  })
  const { state, flush } = hold(use).value
  return { state: state(), flush, errors }
}

describe.each([withGetter, withComputed])('%o stays code', (make) => {
  it.each([
    ['a ref', () => ref(make()), (state) => state],
    ['a nested object', () => reactive({ a: { b: make() } }), (state) => state.a.b],
    ['a group', () => ({ a: reactive(make()) }), (state) => state.a],
    ['a list', () => ref([make()]), (state) => state[0]],
    ['a Map', () => reactive(new Map([['a', make()]])), (state) => state.get('a')],
  ])('in %s', async (_, makeState, pick) => {
    const storage = memory()
    const first = load(storage, makeState)
    const counterOf = (tab) => pick(toValue(tab.state))
    counterOf(first).count = 2
    await first.flush()
    expect(storage.texts.get('key')).not.toContain('twice')

    const second = load(storage, makeState)
    expect(counterOf(second).twice).toBe(4)
    counterOf(second).count = 3
    await second.flush()
    // A write reads first, so it takes in the other tab's change.
    await first.flush()
    expect([counterOf(first).twice, counterOf(second).twice]).toEqual([6, 6])
    expect([...first.errors, ...second.errors]).toEqual([])
  })

  it.each([
    ['lacks it', {}, 2],
    ['has a value for it', { a: { count: 5, twice: 0 } }, 10],
  ])('where the stored data %s', async (_, data, twice) => {
    const storage = memory()
    storage.texts.set('key', JSON.stringify(data))
    const { state, errors } = load(storage, () => reactive({ a: make() }))
    expect([state.a.twice, errors]).toEqual([twice, []])
    state.a.count = 7
    expect(state.a.twice).toBe(14)
  })
})

it("a shallowRef's readers hear of a load that keeps its getter", async () => {
  const storage = memory()
  const [first, second] = [1, 2].map(() => load(storage, () => shallowRef(withGetter())))
  const shown = computed(() => first.state.value.twice)
  expect(shown.value).toBe(2)
  second.state.value.count = 2
  triggerRef(second.state)
  await second.flush()
  await first.flush()
  expect(shown.value).toBe(4)
})

it('one default object in two places does not make two stored objects one', async () => {
  const storage = memory()
  const rows = [{ count: 2 }, { count: 3 }]
  await store(
    storage,
    storing('key', () => null),
    { rows, chosen: rows[1] },
  )
  const { state } = load(storage, () => {
    const row = withGetter()
    return reactive({ rows: [row], chosen: row })
  })
  expect(state.rows.map((row) => row.count)).toEqual([2, 3])
  expect(state.chosen).toBe(state.rows[1])
})

it('a reactive object inside the state stays the one that the composable holds', async () => {
  const storage = memory()
  const use = defineShared(() => {
    const filters = reactive({ text: '' })
    return { filters, ...persist('table', reactive({ filters, page: 1 })) }
  })
  const { filters, flush } = page({ storage }).hold(use).value
  filters.text = 'tea'
  await flush()
  expect(page({ storage }).hold(use).value.filters.text).toBe('tea')
})
