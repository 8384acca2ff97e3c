import { afterEach, describe, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { defineKeyed, resetLabel } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { sleep } from '../../support/env'
import { memory, page, slowMemory, store, storing } from '../../support/storage'

afterEach(() => void vi.restoreAllMocks())

const drafts = (options = {}) =>
  defineKeyed(
    () => {
      const state = ref('')
      return { state, ...persist('draft', state, options) }
    },
    { name: 'draft', labels: ['drafts'] },
  )

const withKeys = (storage) => ({ ...storage, keys: async () => [...storage.texts.keys()] })

describe.each([
  ['localStorage', () => localStorage],
  ['a storage without keys', () => memory()],
  ['a slow storage', () => withKeys(slowMemory())],
])('in %s', (_, makeStorage) => {
  const storedIn = (storage) =>
    [...(storage.texts?.keys() ?? Object.keys(storage))].filter((key) => /^draft/.test(key)).sort()
  const expectStored = async (storage, keys) => {
    await vi.waitFor(() => expect(storedIn(storage)).toEqual(keys))
    await sleep(30)
    expect(storedIn(storage)).toEqual(keys)
  }

  it('reset(key) and reset() erase what earlier visits stored, and only for this handle', async () => {
    const [storage, use] = [makeStorage(), drafts()]
    for (const key of [1, 2, 'three', new Date(4)]) await store(storage, use, 'text', key)
    await store(
      storage,
      storing('draft:7', () => ''),
      'of another handle',
    )
    const { hold, run } = page({ storage })
    await hold(use, 1).value.loaded
    run(() => use.reset(2))
    await expectStored(storage, ['draft:"three"', 'draft:1', 'draft:7', 'draft:Date(4)'])
    run(() => use.reset())
    await expectStored(storage, ['draft:7'])
  })

  it('what is written right after reset() stays', async () => {
    const [storage, use] = [makeStorage(), drafts()]
    const { hold, run } = page({ storage })
    const view = hold(use, 1).value
    vi.spyOn(Date, 'now').mockReturnValue(Date.now())
    run(() => use.reset())
    view.state.value = 'new'
    await view.flush()
    await expectStored(storage, ['draft:1'])
  })

  it('a label erases a key that this page has left', async () => {
    const [storage, use] = [makeStorage(), drafts()]
    const { hold, run } = page({ storage })
    const lease = hold(use, 1)
    lease.value.state.value = 'text'
    lease.release()
    await expectStored(storage, ['draft:1'])
    run(() => resetLabel('drafts'))
    await expectStored(storage, [])
  })

  it('expired entries go, though their keys are never visited again', async () => {
    const [storage, use] = [makeStorage(), drafts({ maxAge: 60_000 })]
    const start = Date.now()
    await store(storage, use, 'old', 1)
    vi.spyOn(Date, 'now').mockReturnValue(start + 50_000)
    await store(storage, use, 'fresh', 2)
    vi.spyOn(Date, 'now').mockReturnValue(start + 100_000)
    page({ storage }).hold(use, 3)
    await expectStored(storage, ['draft:2'])
  })
})

it('keeps no record of a key that has been left', async () => {
  const use = drafts()
  const { hold } = page()
  // Each record would hold its key, so long keys make a leak stand out.
  const visit = async (from) => {
    for (let id = from; id < from + 100; id++) hold(use, `${id}`.repeat(10_000)).release()
    await sleep(20)
    gc()
    return process.memoryUsage().heapUsed
  }
  const before = await visit(100)
  expect((await visit(200)) - before).toBeLessThan(1_500_000)
})
