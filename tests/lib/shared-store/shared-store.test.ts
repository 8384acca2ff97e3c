import { describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, isShallow, markRaw, onMounted, onUnmounted, watch } from 'vue'
import { useRegistry } from 'vue-lifetimes'
import {
  createSharedStoreMutationObserver,
  defineSharedStore,
  defineStore,
  isStoreActive,
} from 'vue-lifetimes/shared-store'
import { renderToString } from 'vue/server-renderer'
import { isDev } from '../../support/env'
import { consume } from '../../support/mount'

it('shares one ref of the data, and keeps it', () => {
  const use = defineStore({ a: 1 })
  const first = consume(use)
  first.got.value.a = 2
  first.unmount()
  expect(consume(use).got.value).toEqual({ a: 2 })
  expect(defineSharedStore).toBe(defineStore)
  expect(isShallow(defineStore({}, null, { shallow: true })())).toBe(true)
})

it('runs setup on every call, with its arguments', () => {
  const use = defineStore(1, (state, factor: number) => computed(() => state.value * factor))
  const [a, b] = [consume(() => use(2)).got, use.acquire(3).value]
  use.peek()!.value = 10
  expect([a.value, b.value, use.subscribers]).toEqual([20, 30, 2])
})

it("gives setup's hooks to the calling component", () => {
  const log: string[] = []
  const use = defineStore(0, (_, name: string) => {
    onMounted(() => log.push(`mounted ${name}`))
    onUnmounted(() => log.push(`unmounted ${name}`))
  })
  const a = consume(() => use('a'))
  consume(() => use('b'))
  a.unmount()
  expect(log).toEqual(['mounted a', 'mounted b', 'unmounted a'])
})

it("keeps the first call's watchers with the store, and later calls' with their caller", () => {
  const log: string[] = []
  const use = defineStore(0, (state, name: string) => {
    watch(state, (value) => log.push(name + value), { flush: 'sync' })
    return state
  })
  const [a, b] = [consume(() => use('a')), consume(() => use('b'))]
  a.got.value = 1
  a.unmount()
  b.unmount()
  a.got.value = 2
  use.reset()
  use.dispose()
  a.got.value = 3
  expect(log).toEqual(['a1', 'b1', 'a2', 'a0'])
})

it('isStoreActive is false in the first setup alone, also around a nested store', () => {
  const useInner = defineStore(0, () => isStoreActive())
  const use = defineStore(0, () => [isStoreActive(), useInner(), isStoreActive()])
  useInner()
  expect([use(), use()]).toEqual([
    [false, true, false],
    [true, true, true],
  ])
  use.dispose()
  expect([use()[0], isStoreActive()]).toEqual([false, false])
})

it('treats a first setup that threw as not having happened', () => {
  const seen = vi.fn()
  const use = defineStore(0, (state, broken: boolean) => {
    if (!broken) return isStoreActive()
    watch(state, seen, { flush: 'sync' })
    throw Error('broken')
  })
  expect(() => use.acquire(true)).toThrow('broken')
  use.peek()!.value++
  expect([use.subscribers, use(false), seen.mock.calls]).toEqual([0, false, []])
})

it('resets to a fresh copy of the data, however it is built', () => {
  class Point {
    x = 0
  }
  const socket = markRaw({})
  const make = () => {
    const data = {
      list: [{ n: 1 }],
      map: new Map([[1, new Set([1])]]),
      at: new Date(0),
      point: new Point(),
      socket,
      self: {},
    }
    return Object.assign(data, { self: data })
  }
  const data = make()
  const use = defineStore(data, null, { name: 'store' })
  const { value: state } = use()
  state.list[0].n = state.point.x = 9
  state.map.get(1)!.clear()
  state.at.setTime(9)
  use.reset()
  expect([data, use().value]).toStrictEqual([make(), make()])
  expect(use().value.socket).toBe(socket)
  expect(useRegistry().scopes()).toMatchObject([{ name: 'store', lifetime: 'kept' }])
})

it('is separate for each request', async () => {
  const use = defineStore({ visits: 0 })
  const root = { setup: () => (use().value.visits++, () => String(use().value.visits)) }
  expect(await Promise.all([1, 2].map(() => renderToString(createSSRApp(root))))).toEqual([
    '1',
    '1',
  ])
})

it('runs each plugin once a run, with the state, the options and the data', () => {
  const [plugin, data] = [vi.fn(), { a: 1 }]
  const options = { name: 'store', plugins: [plugin] }
  const use = defineStore(data, null, options)
  use()
  use()
  use.reset()
  expect(plugin.mock.calls.map(([state, ...rest]) => [state.value, ...rest])).toEqual([
    [data, options, data],
    [data, options, data],
  ])
})

it('refuses options in the place of setup', () => {
  expect(() => defineStore(0, { name: 'store' } as never)).toThrow('setup is not a function')
})

describe.runIf(isDev)('the mutation observer', () => {
  it('reports nested writes and replacements, and logs them for debug', () => {
    const onChange = vi.fn()
    const debug = vi.spyOn(console, 'debug').mockImplementation(() => {})
    const data = { a: { b: [1, 2, 3] } }
    const plugins = [createSharedStoreMutationObserver<typeof data>({ debug: true, onChange })]
    const state = defineStore(data, null, { name: 'store', plugins })()
    state.value.a.b[2]++
    state.value = { a: { b: [] } }
    const common = {
      name: 'store',
      data,
      state: expect.anything(),
      typeof: 'object',
      time: expect.any(Number),
      trace: expect.stringContaining('shared-store.test'),
    }
    expect(onChange.mock.calls.flat()).toStrictEqual([
      { ...common, keyPath: 'a.b[2]', oldValue: 3, newValue: 4 },
      { ...common, oldValue: { a: { b: [1, 2, 4] } }, newValue: { a: { b: [] } } },
    ])
    expect(debug).toHaveBeenCalledTimes(2)
  })
})
