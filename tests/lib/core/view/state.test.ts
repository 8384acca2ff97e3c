// Every feature that walks state has the same idea of a derived value and of another's store.
import { createPinia, defineStore as definePiniaStore } from 'pinia'
import { expect, it } from 'vitest'
import { reactive, ref, toRef } from 'vue'
import { defineShared, observeMutations } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { defineStore } from 'vue-lifetimes/shared-store'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { consume, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'
import { memory, page } from '../../../support/storage'

const newStore = () => definePiniaStore('theme', { state: () => ({ dark: false }) })(createPinia())

it('storage neither stores nor replaces a Pinia store inside the state', async () => {
  const storage = memory()
  function load() {
    const theme = newStore()
    const use = defineShared(() => {
      const state = reactive({ panel: { width: 1, theme } })
      return { state, ...persist('layout', state) }
    })
    const { hold, errors } = page({ storage })
    return { theme, errors, ...hold(use).value }
  }
  const first = load()
  first.state.panel.width = 2
  first.theme.dark = true
  await first.flush()
  const { state, theme, errors } = load()
  expect([state.panel.width, theme.dark, ...first.errors, ...errors]).toEqual([2, false])
  expect(state.panel.theme).toBe(theme)
})

it('the store drop-in does not copy a Pinia store in its data', () => {
  const theme = newStore()
  const use = defineStore({ theme })
  theme.dark = true
  expect(consume(use).got.value.theme.dark).toBe(true)
})

it('a write to a returned Pinia store is no lost state', async () => {
  const theme = newStore()
  const use = defineShared(() => ({ theme, stamp: ref(Math.random()) }))
  const { visit } = mountRoutes({ '/a': using(() => use()), '/b': using(() => use()) })
  await visit('/a')
  use.peek().theme.dark = true
  await visit('/b')
  expect(takeLogs()).toEqual([])
})

it.runIf(isDev)('a getter made into a ref is derived, and has no mutations', () => {
  const paths = []
  const plugins = [observeMutations({ onChange: (it) => paths.push(it.keyPath) })]
  const count = ref(0)
  consume(defineShared(() => ({ count, twice: toRef(() => count.value * 2) }), { plugins }))
  count.value++
  expect(paths).toEqual(['count'])
})
