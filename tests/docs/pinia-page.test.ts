import { flushPromises } from '@vue/test-utils'
import { createPinia } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { createRegistry } from 'vue-lifetimes'
import { mountApp, using } from '../support/mount'
import { load } from './load'

describe.each([
  ['before', createPinia],
  ['after', createRegistry],
])('the store %s the move', async (side, createPlugin) => {
  await load(`docs/moving-from-pinia.md/${side}.test.ts`)

  it('logs in, tells its listeners, and stops with their component', async () => {
    const { useUser } = await load(`docs/moving-from-pinia.md/user-${side}.ts`)
    const { listen } = await load(`docs/moving-from-pinia.md/listen-${side}.ts`)
    vi.stubGlobal('fetch', async (_, { body }) => new Response(body))
    const lines: string[] = []
    let user
    const { unmount } = mountApp(
      using(() => ((user = useUser()), listen((line) => lines.push(line)))),
      createPlugin(),
    )
    expect(!user.isAuthorized).toBe(true)
    await user.logIn('Ada')
    await flushPromises()
    expect(user.isAuthorized).toBe(true)
    unmount()
    await user.logIn('Bob')
    await flushPromises()
    expect(lines.sort()).toEqual(['logIn is done', 'name is Ada'])
    vi.unstubAllGlobals()
  })
})

describe('the testing page', async () => void (await load('docs/testing.md/cart.test.ts')))
