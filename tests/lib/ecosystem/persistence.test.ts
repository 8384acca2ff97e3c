import { useLocalStorage } from '@vueuse/core'
import { expect, it } from 'vitest'
import { nextTick } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { consume } from '../../support/mount'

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
