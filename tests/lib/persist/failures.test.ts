import { afterEach, describe, expect, it, vi } from 'vitest'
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

it('erases from a storage that refuses keys with a colon', async () => {
  const storage = memory((_, key, work) => (key.includes(':') ? refuse() : work()))
  const { hold, run } = page()
  const view = hold(storing('token', () => '', { labels }, { storage })).value
  view.state.value = 'ada-token'
  await view.flush()
  expect(storage.texts.size).toBe(1)
  await run(() => clearLabel('session'))
  expect(storage.texts.size).toBe(0)
})

it.each([false, true])(
  'a logout that could not erase clears, and rejects (async: %s)',
  async (isAsync) => {
    let isLocked = true
    const call = (name, work) => (name === 'remove' && isLocked ? refuse() : work())
    const storage = memory((name, _, work) =>
      isAsync ? sleep(1).then(() => call(name, work)) : call(name, work),
    )
    const { hold, run } = page({ storage })
    const view = hold(storing('token', () => '', { labels })).value
    view.state.value = 'ada-token'
    await view.flush()
    await expect(run(() => clearLabel('session'))).rejects.toThrow(
      /could not erase 'token'.*not available/,
    )
    expect(view.state.value).toBe('')
    await expect(run(() => clearLabel('session', () => Promise.reject('offline')))).rejects.toBe(
      'offline',
    )
    isLocked = false
    await run(() => clearLabel('session'))
    expect(storage.texts.has('token')).toBe(false)
  },
)

describe('clearLabel resolves when nothing of the label is left', () => {
  const withKeys = (storage) => ({ ...storage, keys: async () => [...storage.texts.keys()] })

  async function logOut(options, persistOptions = {}) {
    const { hold, run } = page(options)
    const view = hold(storing('token', () => '', { labels }, persistOptions)).value
    await view.loaded
    view.state.value = 'secret'
    await view.flush()
    const outcome = await run(() => clearLabel('session')).then(() => 'resolved', String)
    return outcome
  }

  it("beside another library's value in idb-keyval", async () => {
    const storage = withKeys(slowMemory())
    storage.texts.set('wallet', { balance: 1n })
    const outcome = await logOut({ storage })
    expect([storage.texts.has('token'), outcome]).toEqual([false, 'resolved'])
  })

  it('in a storage that lists its keys, and refuses a colon', async () => {
    const storage = withKeys(
      memory((_, key, work) => {
        if (key.includes(':')) throw new Error('Invalid key')
        return work()
      }),
    )
    const outcome = await logOut({ storage })
    expect([storage.texts.has('token'), outcome]).toEqual([false, 'resolved'])
  })

  it('with a sessionStorage whose methods throw', async () => {
    vi.stubGlobal('sessionStorage', broken)
    expect(await logOut({}, { storage: sessionStorage })).toBe('resolved')
  })
})
