// @vitest-environment node
import { expect, it } from 'vitest'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { sleep, thrower } from '../../../support/env'

function observed(fn: () => unknown) {
  const [registry, log] = [createRegistry(), [] as string[]]
  registry.observe((event) => {
    if (event.type === 'error') log.push(`error ${event.error}`)
    if (event.type !== 'call') return
    event.after((result) => log.push(`after ${result}`))
    event.onError((error) => log.push(`onError ${error}`))
  })
  return { log, call: registry.run(defineShared(() => fn)) }
}

/** The rejections that Node finds unhandled meanwhile, which vitest is kept from seeing. */
async function unhandledDuring(work: () => unknown) {
  const listeners = process.listeners('unhandledRejection')
  const found: unknown[] = []
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (it) => found.push(it))
  await work()
  for (let turns = 0; turns < 3; turns++) await sleep()
  process.removeAllListeners('unhandledRejection')
  for (const listener of listeners) process.on('unhandledRejection', listener)
  return found
}

it.each([
  [() => 1, ['after 1']],
  [async () => 1, ['after 1']],
  [thrower('no'), ['onError no', 'error no']],
  [() => Promise.reject('no'), ['onError no', 'error no']],
])('reports the outcome of %s', async (fn, expected) => {
  const { log, call } = observed(fn)
  await Promise.allSettled([(async () => await call())()])
  expect(log).toEqual(expected)
})

it('returns the very promise, and leaves another thenable alone', async () => {
  const promise = Object.assign(Promise.resolve(1), { abort() {} })
  expect(observed(() => promise).call()).toBe(promise)
  expect(Object.keys(promise)).toEqual(['abort'])
  const lazy = { then: thrower('started') }
  const { log, call } = observed(() => lazy)
  expect([call() === lazy, log]).toEqual([true, ['after [object Object]']])
})

it.each<[string, (promise) => unknown, string[]]>([
  ['nothing', () => {}, ['no']],
  ['then without a handler', (promise) => void promise.then(() => {}), ['no']],
  ['catch', (promise) => promise.catch(() => {}), []],
  ['await', (promise) => (async () => void (await promise))().catch(() => {}), []],
  ['Promise.allSettled', (promise) => Promise.allSettled([promise]), []],
])(
  'a rejection that meets %s is as unhandled as without an observer',
  async (_, handle, expected) => {
    const { call } = observed(async () => thrower('no')())
    expect(await unhandledDuring(() => handle(call()))).toEqual(expected)
  },
)
