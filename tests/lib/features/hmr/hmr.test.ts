import { describe, expect, it, vi } from 'vitest'
import { computed, h, onScopeDispose, reactive, ref } from 'vue'
import { acceptHMRUpdate, defineKeyed, defineShared } from 'vue-lifetimes'
import { isDev, sleep, thrower } from '../../../support/env'
import { consume, mountApp } from '../../../support/mount'

// The browser tests do this on a real Vite server. These cover the shapes of state.
function hotModule<T extends object[]>(...handles: T) {
  const hot = { data: {}, invalidate: vi.fn() }
  let callbacks = handles.map((handle) => acceptHMRUpdate(handle as never, hot))
  return {
    hot,
    async save(...next: object[]) {
      await null
      const previous = callbacks
      callbacks = next.map((handle) => acceptHMRUpdate(handle as never, hot))
      for (const callback of previous) callback({})
    },
  }
}

describe.runIf(isDev)('a hot update', () => {
  it('carries writable state by name, and takes everything else from the new code', async () => {
    const version = (n: number) => {
      const count = ref(0)
      const state = reactive({ text: '', [`since${n}`]: n, version: () => n })
      return {
        count,
        scaled: computed(() => count.value * n),
        state,
        tags: reactive(new Set([n])),
        group: { x: ref(0) },
      }
    }
    const use = defineShared(() => version(1))
    const { save } = hotModule(use)
    const { count, scaled, state, tags, group } = consume(use).got
    count.value = group.x.value = 5
    state.text = 'typed'
    await save(defineShared(() => version(2)))
    expect([
      scaled.value,
      state.text,
      state.since2,
      state.version(),
      [...tags],
      group.x.value,
    ]).toEqual([10, 'typed', 2, 2, [1], 5])
    use.reset()
    expect([count.value, [...tags]]).toEqual([0, [2]])
  })

  it('adds what a new default has, at any depth, and takes a new kind of value', async () => {
    const use = defineShared(() => ({
      user: ref({ name: '', address: { city: '' } }),
      tags: ref(''),
    }))
    const { save } = hotModule(use)
    consume(use).got.user.value = { name: 'Ada', address: { city: 'Oslo' } }
    await save(
      defineShared(() => ({
        user: ref({ name: '', roles: [], address: { city: '', zip: 0 } }),
        tags: ref([]),
      })),
    )
    expect([use().user.value, use().tags.value]).toEqual([
      { name: 'Ada', roles: [], address: { city: 'Oslo', zip: 0 } },
      [],
    ])
  })

  it('makes every version of the handle one handle, and pairs unnamed ones by position', async () => {
    const ended = vi.fn()
    const version = (n: number) =>
      ['a', 'b'].map((it) => defineShared(() => (onScopeDispose(ended), () => it + n)))
    const [first, second, third] = [version(1), version(2), version(3)]
    const { save } = hotModule(...first)
    const views = first.map((use) => consume(use).got)
    await save(...second)
    await save(...third)
    consume(second[0])
    expect(views.map((view) => view())).toEqual(['a3', 'b3'])
    expect([first[0].subscribers, third[0].subscribers, ended.mock.calls.length]).toEqual([2, 2, 4])
  })

  it('carries the state of a result that holds no ref', async () => {
    const version = () => defineShared(() => ({ state: reactive({ n: 0 }) }))
    const use = version()
    const { save } = hotModule(use)
    consume(use).got.state.n = 3
    await save(version())
    expect(use().state.n).toBe(3)
  })

  it("carries an async composable's state once the new run has a result", async () => {
    const use = defineShared(async () => ({ count: ref(0) }))
    const { save } = hotModule(use)
    ;(await consume(use).got).count.value = 3
    await save(defineShared(async () => ({ count: ref(0), added: true })))
    expect(await use()).toMatchObject({ count: { value: 3 }, added: true })
  })

  it.each([
    ['renamed', () => defineShared(() => {}, { name: 'other' })],
    ['of another kind', () => defineKeyed(() => {})],
  ])('is passed on to the importers when the handle is %s', async (_, next) => {
    const { save, hot } = hotModule(defineShared(() => {}))
    await save(next())
    expect(hot.invalidate).toHaveBeenCalledOnce()
  })

  it('is passed on after one that threw, because components may have failed with it', async () => {
    const use = defineShared(() => {})
    const { save, hot } = hotModule(use)
    consume(use)
    await expect(save(defineShared(thrower('typo')))).rejects.toBe('typo')
    await save(defineShared(() => {}))
    expect(hot.invalidate).toHaveBeenCalledOnce()
  })

  it('refuses what is not a handle', () => {
    expect(() => hotModule(() => {})).toThrow('acceptHMRUpdate: the first argument is not a handle')
  })
})

it.runIf(!isDev)('does nothing in production', async () => {
  const use = defineShared(() => 1)
  await hotModule(use).save(defineShared(() => 2))
  expect(use()).toBe(1)
})

describe.runIf(isDev)('a member that a hot update adds', () => {
  type Cart = { count: { value: number }; add?: () => void }
  const before = (): Cart => ({ count: ref(0) })
  const after = (): Cart => ({ count: ref(0), add() {} })
  const named = { name: 'useCart' }
  let lastId = 0

  /** Mounts a component as Vue's plugin for Vite would have compiled it. */
  function mountHot(use: () => () => unknown) {
    const setup = vi.fn(use)
    const component = { __hmrId: `hot-${++lastId}`, setup }
    Reflect.get(globalThis, '__VUE_HMR_RUNTIME__').createRecord(component.__hmrId, component)
    return { setup, ...mountApp({ render: () => h(component) }) }
  }

  const show =
    ({ count, add }: Cart) =>
    () =>
      `${count.value} ${typeof add}`

  it('reaches a component that has destructured it, and the state stays', async () => {
    const useCart = defineShared(before, named)
    const { save } = hotModule(useCart)
    const { text } = mountHot(() => show(useCart()))
    useCart().count.value = 5
    await save(defineShared(after, named))
    await sleep(0)
    expect(text()).toBe('5 function')
  })

  it('reaches one that follows a key', async () => {
    const useCart = defineKeyed(before, named)
    const { save } = hotModule(useCart)
    const { text } = mountHot(() => show(useCart(() => 1)))
    await save(defineKeyed(after, named))
    await sleep(0)
    expect(text()).toBe('0 function')
  })

  it('reaches one through a composable that has destructured it', async () => {
    const useCart = defineShared(before, named)
    const useShop = defineShared(() => {
      const { count, add } = useCart()
      return { count, add }
    })
    const { save } = hotModule(useCart)
    hotModule(useShop)
    const { text } = mountHot(() => show(useShop()))
    await save(defineShared(after, named))
    await sleep(0)
    expect(text()).toBe('0 function')
  })

  it('leaves a component alone that reads it only as it renders', async () => {
    const useCart = defineShared(before, named)
    const { save } = hotModule(useCart)
    const { text, setup } = mountHot(() => {
      const cart = useCart()
      return () => typeof cart.add
    })
    await save(defineShared(after, named))
    await sleep(0)
    expect(text()).toBe('function')
    expect(setup).toHaveBeenCalledOnce()
  })
})
