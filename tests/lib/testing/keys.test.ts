import { afterEach, describe, expect, it, vi } from 'vitest'
import { h, nextTick, ref } from 'vue'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { consume, mountApp } from '../../support/mount'

let registry
const test = (options = {}) => (registry = createTestRegistry(options))
afterEach(() => registry.dispose())

describe.each([
  ['full', full],
  ['lite', lite as unknown as typeof full],
])('the keys of a %s handle', (_, { clearLabel, defineKeyed, LabelBoundary }) => {
  const useUser = defineKeyed((id: number) => ({ name: ref(`user ${id}`), save: () => id }), {
    name: 'user',
    labels: ['session'],
  })

  it('run an override, which gets the key and ends with the registry', () => {
    test({ overrides: [[useUser, (id) => ({ name: ref(`fake ${id}`) })]] })
    expect([useUser(1).name.value, useUser(2).name.value]).toEqual(['fake 1', 'fake 2'])
    registry.dispose()
    test()
    expect(useUser.keys()).toEqual([])
    expect(useUser(1).name.value).toBe('user 1')
  })

  it('have a spy each, which keeps its calls through a reset', () => {
    test({ createSpy: vi.fn })
    expect(useUser(1).save()).toBe(1)
    useUser.reset(1)
    expect(useUser(1).save).toHaveBeenCalledOnce()
    expect(useUser(2).save).not.toHaveBeenCalled()
  })

  it('lose their initial state in a logout, even those that start after it', async () => {
    test({ initialState: [[useUser, { name: 'Ada' }]] })
    mountApp({ render: () => h(LabelBoundary, { label: 'session' }) })
    const { text } = consume(
      () => useUser(1),
      ({ name }) => name.value,
    )
    expect(text()).toBe('Ada')
    await clearLabel('session')
    expect([text(), useUser(2).name.value]).toEqual(['user 1', 'user 2'])
  })

  it('are named by assertNoLeaks, with the component that follows them', async () => {
    test()
    const id = ref(1)
    const { unmount } = consume(() => useUser(() => id.value), undefined, 'Profile')
    id.value = 2
    await nextTick()
    expect(registry.assertNoLeaks).toThrow(
      /still in use:\n {2}user\(2\) is held by <Profile>(?!\n)/,
    )
    unmount()
    expect(registry.assertNoLeaks).not.toThrow()
  })
})
