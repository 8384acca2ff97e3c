import { expect, it } from 'vitest'
import { effectScope, h, ref, watch } from 'vue'
import { defineKeyed } from 'vue-lifetimes'
import { sleep } from '../../../support/env'
import { mountApp, using } from '../../../support/mount'

it.each([1, 2])('a key that %i components leave fetches nothing', async (count) => {
  const [id, fetched] = [ref(1), []]
  const useItem = defineKeyed((key) => void watch(id, () => fetched.push(key)))
  const Item = using(() => useItem(id))
  mountApp({ render: () => Array.from({ length: count }, () => h(Item)) })
  id.value = 77
  await sleep()
  expect([fetched, useItem.keys()]).toEqual([[], [77]])
})

it('an effect scope in a component that is being removed starts no other key', async () => {
  const [id, started] = [ref(1), []]
  const useItem = defineKeyed((key) => (started.push(key), void watch(id, () => {})))
  const Item = using(() => effectScope().run(() => useItem(id)))
  mountApp({ render: () => id.value === 1 && h(Item) })
  id.value = 77
  await sleep()
  expect(started).toEqual([1])
})

it("the next key's error still reaches the app", async () => {
  const id = ref(1)
  const useItem = defineKeyed((key) => {
    if (key === 77) throw new Error('no such item')
    watch(id, () => {})
  })
  const { errors } = mountApp(using(() => useItem(id)))
  id.value = 77
  await sleep()
  expect(errors).toEqual([new Error('no such item')])
})
