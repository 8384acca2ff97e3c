// Where lite differs, and how the full entry reaches it.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, h, nextTick, ref } from 'vue'
import * as full from 'vue-lifetimes'
import { defineShared, resetLabel } from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { renderToString } from 'vue/server-renderer'
import { takeLogs } from '../../support/console'
import { isDev, sleep } from '../../support/env'
import { consume, mountApp, using } from '../../support/mount'

const labels = ['session']
let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => (vi.unstubAllGlobals(), registry.dispose()))

it('on a server, each call gets a run of its own', async () => {
  registry.dispose()
  const use = defineShared(() => ref(0), { destroy: false })
  const root = {
    setup: () => (
      use().value++,
      (
        (count) => () =>
          count.value
      )(use())
    ),
  }
  expect(await renderToString(createSSRApp(root))).toBe('0')
  vi.stubGlobal('document', undefined)
  use().value++
  expect([use().value, use.acquire().value.value, use.active]).toEqual([0, 0, false])
})

describe('the full entry', () => {
  it.each([full.resetLabel, full.clearLabel, () => full.resetAll()])(
    'reaches lite scopes by %o',
    async (reset) => {
      const useLite = defineShared(() => ref('guest'), { labels, destroy: false })
      const useFull = full.defineShared(() => ({ first: useLite().value }), { labels })
      const useOuter = defineShared(() => ({ first: useFull().first }), { labels })
      useLite().value = 'Ada'
      const { text } = consume(
        () => [useLite(), useOuter()],
        ([user, outer]) => [user.value, outer.first],
      )
      expect(text()).toBe('Ada,Ada')
      await reset('session')
      await nextTick()
      expect(text()).toBe('guest,guest')
    },
  )

  it.each([
    [defineShared, full.defineShared, full.defineShared],
    [defineShared, full.defineShared, defineShared],
    [full.defineShared, defineShared, full.defineShared],
    [defineShared, defineShared, full.defineShared],
  ])('resets a chain through both entries from its far end: %#', (outer, middle, inner) => {
    let cookie = 'Ada'
    const useUser = inner(() => ref(cookie), { labels })
    const useApi = middle(() => ((user) => computed(() => user.value))(useUser()))
    const { got } = consume(outer(() => ref(useApi().value), { labels }))
    cookie = 'Guest'
    full.resetLabel('session')
    expect(got.value).toBe('Guest')
  })

  it('pauses when hidden under a lite scope', () => {
    const useFull = full.defineShared(() => ref(1), { plugins: [full.pauseWhenHidden] })
    const { got, errors } = consume(defineShared(() => ({ count: useFull() })))
    expect([got.count.value, errors]).toEqual([1, []])
  })

  it('spares a lite handle that resetAll lists', () => {
    const { got } = consume(() =>
      [0, 1].map(() => defineShared(() => ref(0))).map((use) => ({ use, count: use() })),
    )
    for (const { count } of got) count.value++
    full.resetAll({ except: [got[0].use] })
    expect(got.map((it) => it.count.value)).toEqual([1, 0])
  })

  it('clears in two halves: no run behind v-if, and what has no label stays', async () => {
    const useUser = defineShared(() => ref<string | null>(null), { labels })
    const [useTheme, useFullTheme] = [defineShared, full.defineShared].map((define) =>
      define(() => ref('light')),
    )
    const orders = vi.fn(() => useUser().value!.length)
    const Orders = using(defineShared(orders, { labels }))
    const useMenu = defineShared(() => [useTheme(), useFullTheme()], { labels })
    const { errors } = mountApp({
      setup: () => ((user) => (useMenu(), () => user.value && h(Orders)))(useUser()),
    })
    useUser().value = 'Ada'
    useTheme().value = useFullTheme().value = 'dark'
    await nextTick()
    await full.clearLabel('session', sleep)
    expect([errors, orders.mock.calls.length, useTheme().value, useFullTheme().value]).toEqual([
      [],
      1,
      'dark',
      'dark',
    ])
  })

  it('has a test registry that seeds, checks and ends them', () => {
    const use = defineShared(() => ({ count: ref(0) }), { name: 'counter', destroy: false })
    const own = createTestRegistry({ initialState: [[use, { count: 5 }]] })
    const { got, unmount } = consume(use)
    expect(got.count.value).toBe(5)
    expect(own.assertNoLeaks).toThrow('counter is held by <Consumer>')
    unmount()
    own.dispose()
    expect([use.active, use().count.value]).toEqual([false, 0])
  })
})

describe.runIf(isDev)('in development', () => {
  it.each([
    () => defineShared(() => 0, { plugins: [] } as never),
    () => defineShared(() => 0, { hydrate: false } as never),
    () => defineShared(() => 0).provide(),
    () => defineShared(() => full.useLifetime())(),
    () => full.useStatus(defineShared(() => ({}))()),
  ])('what lite lacks names the full entry: %s', (misuse) => {
    expect(misuse).toThrow("'vue-lifetimes', the full entry")
  })

  it('warns of a full scope that its resetLabel leaves', () => {
    full.defineShared(() => 0, { name: 'cart', labels })()
    resetLabel('session')
    expect(takeLogs()).toEqual([expect.stringContaining("cart: it has the label 'session'")])
  })
})
