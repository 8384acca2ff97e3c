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

const refuse = () => {
  throw new DOMException('The storage is not available.', 'SecurityError')
}
const broken = { getItem: refuse, setItem: refuse, removeItem: refuse, key: refuse, length: 0 }

it.each([{}, { syncLabels: labels }])(
  'works in memory if the methods of localStorage throw, and says so once: %o',
  async (options) => {
    vi.stubGlobal('localStorage', broken)
    const { hold, run, errors } = page(options)
    const views = ['user', 'cart'].map((key) => hold(storing(key, () => '', { labels })).value)
    for (const view of views) view.state.value = 'Ada'
    await views[0].flush()
    const meanwhile = vi.fn()
    await run(() => clearLabel('session', meanwhile))
    expect(meanwhile).toHaveBeenCalledOnce()
    expect(views.map((view) => view.state.value)).toEqual(['', ''])
    expect(views[0].error.value.name).toBe('SecurityError')
    expect(errors.map(String)).toEqual([expect.stringContaining("could not read 'user'")])
  },
)
