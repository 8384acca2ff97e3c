import { describe, expect, it, vi } from 'vitest'
import { nextTick, ref } from 'vue'
import {
  acceptHMRUpdate,
  clearLabel,
  createRegistry,
  defineShared,
  onReset,
  resetAll,
  resetLabel,
  useLifetime,
} from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { takeLogs } from '../../support/console'
import { deferred, isDev, sleep, thrower } from '../../support/env'
import { mountApp } from '../../support/mount'
import { memory, page, slowMemory, store, storing } from '../../support/storage'

const labels = ['session']
const changed = (key: string) => dispatchEvent(Object.assign(new Event('storage'), { key }))
const shown = (storage, use) => page({ storage }).hold(use).value.state.value

it('loaded resolves once the storage has been read, also if that failed', async () => {
  const [storage, use] = [slowMemory(), storing('token', () => '')]
  await store(storage, use, 'secret')
  const { state, ready, loaded } = page({ storage }).hold(use).value
  await loaded
  expect([state.value, ready.value]).toEqual(['secret', true])
  const broken = page({ storage: memory(() => Promise.reject('down')) }).hold(use).value
  await broken.loaded
  expect(broken.error.value).toBe('down')
})

it('flush() stores a default that has not changed, once', async () => {
  let last = 0
  const [storage, use] = [memory(), storing('id', () => ++last)]
  for (let load = 0; load < 2; load++) {
    const { hold, unmount } = page({ storage })
    await hold(use).value.flush()
    unmount()
  }
  expect([shown(storage, use), storage.writes.filter((it) => it === 'id')]).toEqual([1, ['id']])
})

describe('delay', () => {
  async function typing() {
    vi.useFakeTimers()
    const storage = memory()
    const lease = page({ storage }).hold(storing('text', () => '', {}, { delay: 100 }))
    for (const letter of 'abc') {
      lease.value.state.value += letter
      await vi.advanceTimersByTimeAsync(10)
    }
    expect(storage.texts.get('text')).toContain('["a"]')
    return { storage, lease }
  }

  it('writes at most once in that time', async () => {
    const { storage } = await typing()
    await vi.advanceTimersByTimeAsync(70)
    expect(storage.texts.get('text')).toContain('abc')
    expect(storage.writes.filter((it) => it === 'text')).toHaveLength(2)
  })

  it.each([
    (lease) => lease.value.flush(),
    (lease) => lease.release(),
    () => dispatchEvent(new Event('pagehide')),
  ])('gives way to %s', async (end) => {
    const { storage, lease } = await typing()
    await end(lease)
    expect([storage.texts.get('text'), vi.getTimerCount()]).toEqual([
      expect.stringContaining('abc'),
      0,
    ])
  })
})

it('followTabs: false keeps its own state, until a logout', async () => {
  const [storage, use] = [memory(), storing('text', () => '', { labels }, { followTabs: false })]
  const { state, flush } = page({ storage }).hold(use).value
  await flush((state.value = 'ours'))
  await store(storage, use, 'theirs')
  changed('text')
  expect(state.value).toBe('ours')
  page({ storage }).run(() => resetLabel('session'))
  changed('vue-lifetimes:reset:session')
  expect(state.value).toBe('')
})

it('an older version never overwrites a newer one, and says why', async () => {
  const storage = memory()
  const [older, newer] = [0, 1].map((version) => storing('notes', () => '', {}, { version }))
  const { hold, errors } = page({ storage })
  const { state, flush } = hold(older).value
  await store(storage, newer, 'new')
  for (const text of ['old', 'older']) await flush((state.value = text))
  expect([shown(storage, newer), state.value, storage.texts.has('notes:unread:1')]).toEqual([
    'new',
    'older',
    false,
  ])
  expect(errors.map(String)).toEqual([expect.stringContaining('It has version 1')])
})

describe('a logout', () => {
  it('settles only once a slow storage has erased, also what it has to list', async () => {
    const base = slowMemory()
    const storage = { ...base, keys: async () => base.texts.keys() }
    await store(
      storage,
      storing('cart', () => '', { labels }),
      'Ada',
    )
    expect([...storage.texts.keys()]).toEqual(['cart'])
    await page({ storage }).run(() => clearLabel('session'))
    expect(storage.texts.size).toBe(0)
  })

  it('stores nothing of a run that began in meanwhile', async () => {
    const [storage, use, told] = [memory(), storing('user', () => '', { labels }), deferred()]
    const done = page({ storage }).run(() =>
      clearLabel('session', async () => {
        await use().flush((use().state.value = 'Ada'))
        await told.promise
      }),
    )
    await sleep()
    expect(storage.texts.size).toBe(0)
    told.resolve()
    await done
  })

  it('is followed by a tab that wakes, which awaits onRemoteClear before it starts over', async () => {
    const options = { storage: memory(), prefix: 'wakes:', syncLabels: labels }
    const [steps, left] = [[] as string[], deferred()]
    const onRemoteClear = (label) => (steps.push(label), left.promise)
    page({ ...options, onRemoteClear }).hold(defineShared(() => void steps.push('run'), { labels }))
    await page(options).run(() => clearLabel('session'))
    dispatchEvent(new Event('focus'))
    await sleep(20)
    expect(steps).toEqual(['run', 'session'])
    left.resolve()
    await expect.poll(() => steps).toEqual(['run', 'session', 'run'])
  })

  it('hides what 0.3 stored, in a storage that no index names', async () => {
    const storage = memory()
    storage.texts.set('cart', '{"vue-lifetimes":1,"version":0,"savedAt":1,"data":["Ada"]}')
    page({ storage: memory() }).run(() => resetLabel('session'))
    expect([
      shown(
        storage,
        storing('cart', () => '', { labels }),
      ),
      storage.texts.size,
    ]).toEqual(['', 0])
  })

  it('of before a handle had the label takes nothing that was stored since', async () => {
    const storage = memory()
    page({ storage }).run(() => resetLabel('session'))
    await sleep(5)
    await store(
      storage,
      storing('cart', () => ''),
      'Bob',
    )
    expect(
      shown(
        storage,
        storing('cart', () => '', { labels }),
      ),
    ).toBe('Bob')
  })

  it('leaves the entries of another prefix', async () => {
    const use = storing('cart', () => '', { labels })
    const { state, flush } = page({ prefix: 'admin:' }).hold(use).value
    await flush((state.value = 'Ada'))
    page().run(() => resetLabel('session'))
    expect(page({ prefix: 'admin:' }).hold(use).value.state.value).toBe('Ada')
  })
})

it('each resetAll keeps its own exceptions', async () => {
  const storage = memory()
  const [useTheme, useCart] = [
    storing('theme', () => '', { labels: ['device'] }),
    storing('cart', () => ''),
  ]
  for (const use of [useTheme, useCart]) await store(storage, use, 'kept')
  const { run } = page({ storage: memory() })
  run(() => resetAll({ except: [useTheme] }))
  run(() => resetAll({ except: ['device', useCart] }))
  expect([shown(storage, useTheme), shown(storage, useCart)]).toEqual(['kept', ''])
})

describe.runIf(isDev)('in development', () => {
  it('a cascade that a hot reload sets off erases nothing', async () => {
    const storage = memory()
    const defineUser = () => defineShared(() => ref(''), { name: 'user' })
    const useUser = defineUser()
    const following = (key: string, use) =>
      defineShared(() => {
        const state = ref('')
        persist(key, state)
        onReset(use(), useLifetime().reset)
        return { state }
      })
    const useCart = following('cart', useUser)
    const { hold, run } = page({ storage })
    const views = [useCart, following('coupon', useCart)].map((use) => hold(use).value)
    for (const { state } of views) state.value = 'kept'
    const hot = { data: {}, invalidate: thrower('invalidated') }
    const accept = acceptHMRUpdate(useUser, hot)
    await nextTick()
    acceptHMRUpdate(defineUser(), hot)
    accept({})
    expect(views.map((it) => it.state.value)).toEqual(['kept', 'kept'])
    run(useUser.reset)
    expect(views.map((it) => it.state.value)).toEqual(['', ''])
  })

  it('a hot reload that raises the version keeps what migrate returned', async () => {
    const storage = memory()
    const migrate = (names) => names.map((name) => ({ name }))
    const [use, useNext] = [{}, { version: 1, migrate }].map((options) =>
      storing('people', () => [], {}, options),
    )
    const { state, flush } = page({ storage }).hold(use).value
    state.value = ['Ada']
    const hot = { data: {}, invalidate: thrower('invalidated') }
    const accept = acceptHMRUpdate(use, hot)
    await nextTick()
    acceptHMRUpdate(useNext, hot)
    accept({})
    await flush()
    expect([state.value, shown(storage, use)]).toEqual([[{ name: 'Ada' }], [{ name: 'Ada' }]])
  })

  it('a second createPersistence is ignored, with a warning', async () => {
    const [first, second] = [memory(), memory()]
    const registry = createRegistry()
    const plugins = [first, second].map((storage) => createPersistence({ storage }))
    mountApp({ render: () => null }, registry, ...plugins)
    await registry.run(storing('id', () => 1)).flush()
    expect([first.texts.has('id'), second.texts.size]).toEqual([true, 0])
    expect(takeLogs()).toEqual([expect.stringContaining('the second and its options are ignored')])
  })

  it.each([{ delay: -1 }, { followTabs: 'no' }])('refuses %o', (options) => {
    const use = storing('a', () => 0, {}, options)
    expect(() => page().hold(use)).toThrow(`persist's ${Object.keys(options)} is invalid`)
  })
})
