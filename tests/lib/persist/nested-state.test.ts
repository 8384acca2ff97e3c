import { expect, it } from 'vitest'
import { computed, reactive, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { assign } from '../../../lib/persist/assign'
import { memory, page } from '../../support/storage'

/** Changes the state in one visit, and gives the next visit's. */
async function reload(make, change, stored = (made) => made) {
  const use = defineShared(() => {
    const made = make()
    return { made: () => made, ...persist('state', stored(made)) }
  })
  const storage = memory()
  const first = page({ storage }).hold(use).value
  change(first.made())
  await first.flush()
  return page({ storage }).hold(use).value.made()
}

const shop = () => {
  const state = reactive({ cart: { items: [], count: computed(() => state.cart.items.length) } })
  return state
}

it('restores the plain members beside a ref, one level down in a reactive object', async () => {
  const state = await reload(shop, (it) => it.cart.items.push('tea'))
  expect(state.cart.items).toEqual(['tea'])
})

it('restores reactive objects in a nested plain object', async () => {
  const state = await reload(
    () => ({ page: ref(1), table: { filters: reactive({ q: '' }), sort: reactive({ by: '' }) } }),
    (it) => (it.table.filters.q = 'tea'),
  )
  expect(state.table.filters.q).toBe('tea')
})

it('fills a reactive object that sits beside a computed in a ref', async () => {
  const { filters } = await reload(
    () => {
      const filters = reactive({ q: '' })
      return { filters, state: ref({ filters, isSet: computed(() => !!filters.q) }) }
    },
    (it) => (it.filters.q = 'tea'),
    (it) => it.state,
  )
  expect(filters.q).toBe('tea')
})

it('restores a reactive object that a ref points at by default', async () => {
  const { billing } = await reload(
    () => {
      const [billing, shipping] = [reactive({ city: '' }), reactive({ city: '' })]
      return { active: ref(billing), billing, shipping }
    },
    ({ active, billing, shipping }) => {
      billing.city = 'Paris'
      active.value = shipping
    },
  )
  expect(billing.city).toBe('Paris')
})

it('rows keep their getters when one is removed and a later one is edited', () => {
  const row = (id) => ({
    id,
    count: 1,
    get total() {
      return this.count * 10
    },
  })
  const rows = ref([row(1), row(2), row(3)])
  assign(rows, [
    { id: 2, count: 1 },
    { id: 3, count: 5 },
  ])
  expect(rows.value.map((it) => it.total)).toEqual([10, 50])
})

it('looks at few rows for each one that has changed, however alike they are', () => {
  let looks = 0
  const counted = (row) => new Proxy(row, { ownKeys: (it) => (looks++, Reflect.ownKeys(it)) })
  const rows = (from) => Array.from({ length: 200 }, (_, at) => ({ cells: [from + at] }))
  const list = ref(rows(0).map(counted))
  assign(list, rows(5000))
  expect(list.value).toEqual(rows(5000))
  expect(looks).toBeLessThan(200 * 20)
})
