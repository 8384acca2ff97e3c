import { flushPromises } from '@vue/test-utils'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createRegistry } from 'vue-lifetimes'
import { createPersistence } from 'vue-lifetimes/persist'
import { dehydrate } from 'vue-lifetimes/ssr'
import { mountApp } from '../support/mount'
import { load } from './load'

it('in meanwhile, peek shows the old run and a call starts a fresh one', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => log.mockRestore())
  await load('docs/details.md/meanwhile.ts')
  expect(log.mock.calls).toEqual([['Ada'], ['Guest']])
})

it("the vault's object stays out of the client's snapshot", async () => {
  const { useClient } = await load('docs/details.md/vault.ts')
  const registry = createRegistry()
  onTestFinished(registry.dispose)
  registry.run(useClient)
  expect(dehydrate(registry).entries).toEqual([{ name: 'client', value: { url: '/api' } }])
})

it('a key that is deleted from a stored default comes back', async () => {
  mountApp({ render: () => null }, createPersistence())
  const { useFilters } = await load('docs/limits.md/filters.ts')
  await flushPromises()
  expect(useFilters().value).toEqual({})
  expect(localStorage.getItem('filters')).not.toBe(null)
  useFilters.dispose()
  expect(useFilters().value).toEqual({ tag: 'new' })
})
