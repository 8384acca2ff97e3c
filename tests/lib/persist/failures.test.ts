import { afterEach, expect, it, vi } from 'vitest'
import { clearLabel, resetLabel } from 'vue-lifetimes'
import { sleep } from '../../support/env'
import { memory, page, slowMemory, store, storing } from '../../support/storage'

const labels = ['session']

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

it("a reset on a slow machine leaves the next user's entry", async () => {
  const storage = slowMemory()
  const use = storing('user', () => '', { labels })
  let now = Date.now()
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 5))
  await store(storage, use, 'Ada')
  const { hold, run } = page({ storage })
  const view = hold(use).value
  run(() => resetLabel('session'))
  view.state.value = 'Bob'
  await view.flush()
  await sleep(50)
  expect(storage.texts.get('user')).toContain('Bob')
})
