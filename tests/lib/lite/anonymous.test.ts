// A lite handle without a name is called "anonymous", as one of the full entry is.
import { afterEach, beforeEach, expect, it } from 'vitest'
import { effectScope, nextTick, reactive, ref } from 'vue'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { takeLogs } from '../../support/console'
import { deferred, isDev } from '../../support/env'

const named = (cause: string) => `[vue-lifetimes] anonymous: ${cause}`

let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => registry.dispose())

it.runIf(isDev)('in the warning of other arguments', () => {
  const useUser = defineShared((id: number) => ref(id))
  useUser(1)
  useUser(2)
  expect(takeLogs()).toEqual([expect.stringContaining(named('it was called with (2)'))])
})

it.runIf(isDev)('in the warning of a key that has changed', async () => {
  const useSearch = defineKeyed((key: object) => ref(key))
  const filters = reactive({ page: 1 })
  effectScope().run(() => useSearch(filters))
  filters.page++
  await nextTick()
  expect(takeLogs()).toEqual([expect.stringContaining(named('its key is a reactive object'))])
})

it.runIf(isDev)('in the errors for a wrong option and a wrong key', () => {
  const withWrongOption = () => defineShared(() => ref(0), { destroyAfter: -1 })
  expect(withWrongOption).toThrow(named('destroyAfter is invalid'))
  const useRow = defineKeyed((key: object) => ref(key))
  expect(() => useRow(new Map())).toThrow(named('the key is an instance of Map'))
})

it('in the error for a cycle', () => {
  const useSelf = defineShared(() => useSelf())
  expect(useSelf).toThrow(named('cycle'))
})

it('in the error for a result that comes after a logout', async () => {
  const answer = deferred<object>()
  const useOrders = defineShared(() => answer.promise, { labels: ['session'] })
  const lease = useOrders.acquire()
  const orders = lease.value.then((it) => it)
  lease.release()
  await clearLabel('session')
  answer.resolve({})
  await expect(orders).rejects.toThrow(named('was cleared before its result came'))
})
