import { useLocalStorage } from '@vueuse/core'
import { createStorage } from 'unstorage'
import { describe, expect, it } from 'vitest'
import { nextTick } from 'vue'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { consume } from '../../support/mount'
import { page, store, storing } from '../../support/storage'

it('the recipe reads, writes after the first consumer left, and forgets only when told', async () => {
  const useTheme = defineShared(() => useLocalStorage('theme', 'light', { initOnMounted: true }), {
    name: 'theme',
    destroy: false,
    hydrate: false,
  })
  localStorage.setItem('theme', 'dark')
  consume(useTheme).unmount()
  const theme = consume(useTheme).got
  expect(theme.value).toBe('dark')
  await nextTick()
  theme.value = 'blue'
  await nextTick()
  useTheme.reset()
  expect([localStorage.getItem('theme'), theme.value]).toEqual(['blue', 'blue'])
  localStorage.removeItem('theme')
  useTheme.reset()
  expect(theme.value).toBe('light')
})

describe('unstorage, whose getItem parses', () => {
  async function load(storage, use) {
    const view = page({ storage }).hold(use).value
    await view.loaded
    return view
  }

  it.each(['12', 'true', '{"a":1}', { at: new Date(1), tags: new Set(['<b>']) }])(
    'stores and opens %o',
    async (value) => {
      const [storage, use] = [createStorage(), storing('key', () => null)]
      await store(storage, use, value)
      const { state, error } = await load(storage, use)
      expect([state.value, error.value]).toEqual([value, undefined])
    },
  )

  it('opens what the app itself had put there', async () => {
    const storage = createStorage()
    await storage.setItem('key', { tags: ['a'] })
    const use = storing('key', () => ({ tags: new Set() }))
    expect((await load(storage, use)).state.value).toEqual({ tags: new Set(['a']) })
  })

  it("does not take its own write for another tab's", async () => {
    const use = storing('key', () => [{ html: '' }])
    const { state, flush } = await load(createStorage(), use)
    const [row] = state.value
    for (const html of ['<b>', '<i>']) await flush((row.html = html))
    expect(state.value[0]).toBe(row)
  })

  it('is erased by a logout, through its keys()', async () => {
    const storage = createStorage()
    for (const [key, labels] of [
      ['cart', ['session']],
      ['theme', []],
    ] as const) {
      await store(
        storage,
        storing(key, () => '', { labels }),
        'Ada',
      )
    }
    expect(await storage.keys()).toEqual(['cart', 'theme'])
    await page({ storage }).run(() => clearLabel('session'))
    expect(await storage.keys()).toEqual(['theme'])
  })
})
