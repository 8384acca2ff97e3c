// A Pinia store's setup runs inside whichever component or run first uses the store.
import { expect, it } from 'vitest'
import { nextTick, ref } from 'vue'
import { createPinia, defineStore } from 'pinia'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { RouterView } from 'vue-router'
import { using } from '../../../support/mount'
import { cachingView, mountRoutes } from '../../../support/router'

it.each([
  ['a page that has unmounted', RouterView, (use) => use],
  ['a page that is cached', cachingView, (use) => use],
  ['a run that has ended', RouterView, (use) => defineShared(() => void use())],
])('a store follows its key, though %s started it', async (_, root, wrap) => {
  const id = ref(1)
  const useUser = defineKeyed((id: number) => ({ name: ref(`User ${id}`) }))
  const useStore = defineStore('user', () => ({ ...useUser(id) }))
  const pinia = createPinia()
  const { visit } = mountRoutes({ '/user': using(wrap(useStore)) }, root, pinia)
  await visit('/user', '/')
  id.value = 2
  await nextTick()
  expect([useUser.keys(), useStore(pinia).name]).toEqual([[2], 'User 2'])
})
