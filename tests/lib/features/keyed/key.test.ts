import { expect, it, vi } from 'vitest'
import { reactive } from 'vue'
import { defineKeyed } from 'vue-lifetimes'

const nested = (depth: number): unknown => (depth ? [nested(depth - 1)] : 0)
const circular: Record<string, unknown> = {}
circular.self = [circular]
const shared = { id: 1 }
const symbol = Symbol('a')

it.each([
  [
    { a: 1, b: [2] },
    { b: [2], a: 1 },
  ],
  [reactive({ a: 1 }), { a: 1 }],
  [new Date(5), new Date(5)],
  [
    [shared, shared],
    [{ id: 1 }, { id: 1 }],
  ],
  [NaN, NaN],
  [0, -0],
  [symbol, symbol],
  [Symbol.for('a'), Symbol.for('a')],
  [nested(32), nested(32)],
])('%o and %o are one key', (a, b) => {
  const use = defineKeyed(() => ({}))
  expect(use(a)).toBe(use(b))
})

it('tells apart keys that only look alike', () => {
  const keys = [
    1,
    '1',
    1n,
    '1n',
    [1],
    '[1]',
    ['1'],
    { 0: 1 },
    new Date(1),
    null,
    'null',
    undefined,
    [undefined],
    [],
    {},
    true,
    'true',
    ['a,b'],
    ['a', 'b'],
    { 'a":1,"b': 1 },
    { a: 1, b: 1 },
    symbol,
    Symbol('a'),
  ]
  const use = defineKeyed(() => ({}))
  keys.forEach((key) => use(key))
  expect(use.keys()).toEqual(keys)
})

it('gives the composable a copy, which later changes to the object do not reach', () => {
  const use = defineKeyed((key: { page: number }) => ({ key }))
  const key = { page: 1 }
  use(key)
  key.page = 2
  use.reset()
  expect(use.peek({ page: 1 })!.key).toEqual({ page: 1 })
})

it.each([
  [() => 1, 'is a function'],
  [{ pick: () => 1 }, 'holds a function'],
  [new (class User {})(), 'is an instance of User'],
  [[new Map()], 'holds an instance of Map'],
  [{ [symbol]: 1 }, 'has a property named by a symbol'],
  [circular, 'is circular'],
  [nested(33), 'is nested more than 32 levels deep'],
])('refuses a bad key and starts nothing: %#', (key, cause) => {
  const composable = vi.fn()
  const use = defineKeyed(composable, { name: 'user' })
  for (const call of [
    () => use(() => key),
    () => use.acquire(key),
    () => use.peek(key),
    () => use.reset(key),
  ]) {
    expect(call).toThrow(TypeError)
    expect(call).toThrow(`[vue-lifetimes] user: the key ${cause}.`)
  }
  expect(composable).not.toHaveBeenCalled()
})
