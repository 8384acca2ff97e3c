import { expect, it } from 'vitest'
import { nextTick } from 'vue'
import { memory, page, storing } from '../../support/storage'

it.each([
  [{ rows: [{}, { socket: new WeakMap() }] }, 'at state.rows[1].socket'],
  [new Map([['a', { onDone() {} }]]), 'function at state.get("a").onDone'],
])('the error for a value that cannot be stored gives its path: %o', async (value, path) => {
  const { hold, errors } = page({ storage: memory() })
  const { state, error, flush } = hold(storing('key', () => null)).value
  state.value = value
  await flush()
  expect([error.value, ...errors].map(String)).toEqual(Array(2).fill(expect.stringContaining(path)))
})

it('hears of each change in a row, also in one that has changed, arrived or come back', async () => {
  const storage = memory()
  const use = storing('key', () => [{ count: 0 }])
  const { state } = page({ storage }).hold(use).value
  const [row] = state.value
  const changes = [
    () => row.count++,
    () => row.count++,
    () => (row.added = null),
    () => (row.added = { deep: 1 }),
    () => row.added.deep++,
    () => delete row.count,
    () => (state.value = [{ count: 9 }]),
    () => state.value[0].count++,
    () => state.value.push(row, row),
    () => row.added.deep++,
  ]
  for (const [index, change] of changes.entries()) {
    change()
    await nextTick()
    expect(storage.writes.filter((key) => key === 'key')).toHaveLength(index + 1)
  }
  const rows = page({ storage }).hold(use).value.state.value
  expect(rows).toEqual(state.value)
  expect(rows[1]).toBe(rows[2])
})
