// Users have stored these formats. The fixtures never change, and every release must open them.
import { expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { defineKeyed, resetLabel } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { memory, page, store, storing } from '../../support/storage'
import fixture from './format-v1.json'
import format2 from './format-v2.json'

const since = new Date('2026-12-21T08:00:00Z')
const cart = {
  items: ['tea', 'cake'],
  since,
  tags: new Set(['tea']),
  prices: new Map([['tea', 3n]]),
  note: undefined,
}
const useCart = storing('cart', () => ({}), { labels: ['session'] }, { version: 2 })
const useDraft = defineKeyed(
  () => {
    const state = ref('')
    return { state, ...persist('draft', state) }
  },
  { name: 'draft' },
)

function opened(texts: object = fixture) {
  const storage = memory()
  for (const [key, text] of Object.entries(texts)) storage.texts.set(key, text)
  return { storage, ...page({ storage }) }
}

it('opens format 1', () => {
  const { hold } = opened()
  const views = [hold(useCart), hold(useDraft, '1'), hold(useDraft, 1)]
  expect(views.map((it) => it.value.state.value)).toEqual([cart, 'by text', 'by number'])
})

it('opens format 2', () => {
  for (const [key, text] of Object.entries(format2.localStorage)) localStorage.setItem(key, text)
  const { hold } = opened(format2.storage)
  const views = [hold(useCart), hold(useDraft, '1'), hold(useDraft, 1)]
  expect(views.map((it) => it.value.state.value)).toEqual([cart, 'by text', 'by number'])
})

it("erases by format 1's index", () => {
  const { storage, run } = opened()
  run(() => resetLabel('session'))
  expect([...storage.texts.keys()]).toEqual(['draft:"1"', 'draft:1', 'vue-lifetimes:index'])
})

it('writes format 2', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: +since - 1000 })
  const storage = memory()
  page({ storage }).run(() => resetLabel('session'))
  vi.setSystemTime(since)
  storage.texts.set('cart', '{damaged')
  await store(storage, useCart, cart)
  await store(storage, useDraft, 'by text', '1')
  await store(storage, useDraft, 'by number', 1)
  expect({ storage: Object.fromEntries(storage.texts), localStorage: { ...localStorage } }).toEqual(
    format2,
  )
})
