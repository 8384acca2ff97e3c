import { expect, it } from 'vitest'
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
