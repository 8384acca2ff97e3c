// @vitest-environment node
import { afterEach, describe, expect, it, vi } from 'vitest'
import { createRenderer, effectScope, onMounted, ref } from 'vue'
import { defineKeyed, defineShared, useRegistry, useStateEffect } from 'vue-lifetimes'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { isDev } from '../../support/env'
import { nullNodes } from '../../support/null-nodes.mjs'

afterEach(() => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
})

describe.each(['with', 'without'])('%s a DOM', (dom) => {
  it('is the default until disposed, in whatever order', () => {
    if (dom === 'with') vi.stubGlobal('document', {})
    const page = dom === 'with' && useRegistry()
    const [a, b, c] = [createTestRegistry(), createTestRegistry(), createTestRegistry()]
    expect(useRegistry()).toBe(c)
    b.dispose()
    c.dispose()
    c.dispose()
    expect(useRegistry()).toBe(a)
    a.dispose()
    if (page) expect(useRegistry()).toBe(page)
    else expect(useRegistry).toThrow('no registry here')
  })
})

it('runs hooks and timers as a page does', () => {
  vi.useFakeTimers()
  const registry = createTestRegistry()
  const mounted = vi.fn()
  const use = defineShared(() => onMounted(mounted), { destroyAfter: 10 })
  use()
  vi.advanceTimersByTime(10)
  expect([mounted.mock.calls.length, use.active]).toEqual([1, false])
  registry.dispose()
})

it('runs overrides in place of the composables, for dependents and resets too', () => {
  const useUser = defineShared(() => ref('real'))
  const useItem = defineKeyed((id: number) => `real ${id}`)
  const useLegacy = useStateEffect(() => 'real')
  const useCart = defineShared(() => ({ owner: useUser() }))
  const registry = createTestRegistry({
    overrides: [
      [useUser, () => ref('fake')],
      [useItem, (id) => `fake ${id}`],
      [useLegacy, () => 'fake'],
    ],
  })
  const { owner } = useCart()
  useUser.reset()
  expect([owner.value, useItem(1), useLegacy().state]).toEqual(['fake', 'fake 1', 'fake'])
  registry.dispose()
  const plain = createTestRegistry()
  expect(useUser().value).toBe('real')
  plain.dispose()
})

it.each([
  [{}, 'overrides is not a list'],
  [[[() => {}, () => {}]], 'overrides[0] has no handle'],
  [[[defineShared(() => {}, { name: 'cart' }), 1]], 'cart: its override is not a function'],
])('refuses bad overrides: %#', (overrides, text) => {
  expect(() => createTestRegistry({ overrides } as never)).toThrow(text)
  expect(useRegistry).toThrow('no registry here')
})

it('assertNoLeaks names each scope that is still held, and by whom', () => {
  const registry = createTestRegistry()
  const useUser = defineKeyed(() => {}, { name: 'user' })
  const useCart = defineShared(() => useUser(7), { name: 'cart' })
  defineShared(() => {}, { destroy: false })()
  const app = createRenderer(nullNodes).createApp({
    name: 'Basket',
    setup: () => (useCart(), () => null),
  })
  app.use(registry).mount({})
  const [scope, lease] = [effectScope(), useCart.acquire()]
  scope.run(useCart)
  expect(registry.assertNoLeaks).toThrow(
    'user(7) is held by the scope cart\n  cart is held by <Basket>, a lease',
  )
  expect(registry.assertNoLeaks).toThrow(
    isDev ? /testing\.test\.ts.*, an effect scope/ : /an effect scope/,
  )
  scope.stop()
  lease.release()
  app.unmount()
  expect(registry.assertNoLeaks).not.toThrow()
  expect(useRegistry()).toBe(registry)
  registry.dispose()
})
