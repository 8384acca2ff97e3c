// What both entries promise. A program that keeps to this can change its import.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import {
  computed,
  effectScope,
  h,
  inject,
  isReactive,
  isRef,
  nextTick,
  onBeforeMount,
  onBeforeUnmount,
  onMounted,
  onScopeDispose,
  onUnmounted,
  reactive,
  readonly,
  ref,
  shallowRef,
  toRef,
  toRefs,
  triggerRef,
  watch,
  watchEffect,
} from 'vue'
import { useMouse } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import { createI18n, useI18n } from 'vue-i18n'
import { RouterView, useRoute } from 'vue-router'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { allowLogs } from '../../support/console'
import { isDev, thrower } from '../../support/env'
import { consume, mountApp, stage, using } from '../../support/mount'
import { mountRoutes } from '../../support/router'

let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => registry.dispose())

describe.each([
  ['full', full],
  ['lite', lite],
])('%s', (_, { defineShared, resetLabel }) => {
  function counter(options = {}) {
    const ended = vi.fn()
    const use = defineShared((start = 0) => (onScopeDispose(ended), { count: ref(start) }), options)
    return { use, ended }
  }

  describe('counting', () => {
    it('shares one run, counts a component once and ends with the last', () => {
      const { use, ended } = counter()
      const [a, b] = [consume(() => (use(5), use())), consume(() => use(9))]
      allowLogs('it was called with (9)')
      a.got.count.value++
      expect([b.got.count.value, use.subscribers, use.active]).toEqual([6, 2, true])
      a.unmount()
      expect(ended).not.toHaveBeenCalled()
      b.unmount()
      expect([ended.mock.calls.length, use.active, use.peek()]).toEqual([1, false, undefined])
      expect(consume(use).got.count.value).toBe(0)
    })

    it('counts effect scopes, render functions and leases, and not plain code', () => {
      const { use } = counter()
      use()
      expect([use.active, use.subscribers]).toEqual([true, 0])
      const [effects, lease] = [effectScope(), use.acquire()]
      effects.run(use)
      const { unmount } = mountApp({ render: () => use().count.value })
      expect(use.subscribers).toBe(3)
      for (const leave of [unmount, () => effects.stop(), lease.release, lease[Symbol.dispose]])
        leave()
      expect(use.active).toBe(false)
    })

    it('subscribers and active are reactive', async () => {
      const { use } = counter()
      const { text } = consume(
        () => null,
        () => [use.active, use.subscribers],
      )
      const lease = use.acquire()
      await nextTick()
      expect(text()).toBe('true,1')
      await nextTick(lease.release)
      await nextTick()
      expect(text()).toBe('false,0')
    })

    it('keeps a scope under destroy: false, until dispose()', () => {
      const { use, ended } = counter({ destroy: false })
      consume(() => use().count.value++).unmount()
      expect(use.peek().count.value).toBe(1)
      use.dispose()
      expect([use.active, ended.mock.calls.length]).toEqual([false, 1])
    })

    it('waits out destroyAfter, which a consumer cancels and a reset cuts short', () => {
      vi.useFakeTimers()
      const { use } = counter({ destroyAfter: 100 })
      const seen = [99, 99, 100].map(
        (ms) => (use.acquire().release(), vi.advanceTimersByTime(ms), use.active),
      )
      use.acquire().release()
      use.reset()
      expect([...seen, use.active]).toEqual([true, true, false, false])
    })

    it('a dependency lasts through its dependent, with its cleanups and resets', () => {
      const { use, ended } = counter()
      const seen: boolean[] = []
      const useOuter = defineShared(() => (use(), onScopeDispose(() => seen.push(use.active)), {}))
      const { unmount } = consume(useOuter)
      useOuter.reset()
      expect([use.subscribers, ended.mock.calls.length]).toEqual([1, 0])
      unmount()
      expect([seen, use.active]).toEqual([[true, true], false])
    })
  })

  describe('a run', () => {
    it('has hooks that follow the scope, and not its first component', async () => {
      const log: string[] = []
      const hooks = { onBeforeMount, onMounted, onBeforeUnmount, onUnmounted }
      const useInner = defineShared(() => void onMounted(() => log.push('inner')))
      const use = defineShared(() => {
        useInner()
        for (const [name, hook] of Object.entries(hooks)) hook(() => log.push(name))
      })
      const { add } = stage()
      const removeFirst = await add({ setup: () => (use(), () => void log.push('render')) })
      const removeSecond = await add(using(use))
      await removeFirst()
      expect(log.splice(0)).toEqual(['onBeforeMount', 'render', 'inner', 'onMounted'])
      use.reset()
      await removeSecond()
      expect(log.join()).toBe(
        'onBeforeUnmount,onUnmounted,onBeforeMount,onMounted,onBeforeUnmount,onUnmounted',
      )
    })

    it('has watchers that outlast its first component, and tracks nothing for its caller', async () => {
      const [source, heard, renders] = [ref(0), vi.fn(), vi.fn()]
      const use = defineShared(() => void (source.value, watch(source, heard)))
      const first = mountApp({ render: () => void (use(), renders()) })
      await nextTick(() => source.value++)
      await nextTick()
      consume(use)
      first.unmount()
      source.value++
      await nextTick()
      expect([heard.mock.calls.length, renders.mock.calls.length]).toEqual([2, 1])
    })

    it('sees the app, also after a reset: inject, the router, i18n, Pinia and VueUse', async () => {
      const useStore = defineStore('store', () => ({ size: ref(3) }))
      const use = defineShared(() => {
        const [route, { t }] = [useRoute(), useI18n({ useScope: 'global' })]
        const fixed = [inject('word'), t('hello'), useStore().size]
        const { x } = useMouse({ type: 'client' })
        return computed(() => [...fixed, route.path, x.value].join())
      })
      const root = { setup: () => ((line) => () => [line.value, h(RouterView)])(use()) }
      const i18n = createI18n({ legacy: false, locale: 'en', messages: { en: { hello: 'Hi' } } })
      const { visit, text } = mountRoutes({}, root, createPinia(), i18n, (app) =>
        app.provide('word', 'app'),
      )
      use.reset()
      dispatchEvent(new MouseEvent('mousemove', { clientX: 7 }))
      await visit('/next')
      expect(text()).toBe('app,Hi,3,/next,7')
    })

    it('that throws leaves nothing behind, and the next call tries again', () => {
      const [{ use: useInner }, ended] = [counter(), vi.fn()]
      let isBroken = true
      const use = defineShared(
        () => (useInner(), onScopeDispose(ended), isBroken ? thrower('broken')() : ref(1)),
      )
      expect(use).toThrow('broken')
      expect([use.active, useInner.active, ended.mock.calls.length]).toEqual([false, false, 1])
      isBroken = false
      expect(use().value).toBe(1)
    })

    it('in a cycle is an error', () => {
      const useA = defineShared(() => useB(), { name: 'a' })
      const useB = defineShared(() => useA())
      expect(useA).toThrow('[vue-lifetimes] a: cycle')
      expect([useA.active, useB.active]).toEqual([false, false])
    })

    it.runIf(isDev)('in a cycle that closes later is an error, unless both are kept', () => {
      const errorsWith = (options) => {
        const useA = defineShared(() => void useB(), options)
        const useB = defineShared(() => void onMounted(() => useA()), options)
        try {
          return mountApp(using(useA)).errors
        } catch (error) {
          return [error]
        }
      }
      expect([String(errorsWith({})), errorsWith({ destroy: false })]).toEqual([
        expect.stringContaining('cycle'),
        [],
      ])
    })
  })

  describe('a reset', () => {
    class Tally {
      #count = ref(0)
      add = () => this.#count.value++
      read() {
        return this.#count.value
      }
    }
    it.each([
      ['a ref', () => ref(0), (it) => [() => it.value, () => it.value++]],
      [
        'a computed and a function',
        () => {
          const n = ref(0)
          return { twice: computed(() => n.value * 2), add: () => n.value++ }
        },
        ({ twice, add }) => [() => twice.value, add],
      ],
      [
        'a read-only ref and a getter ref',
        () => {
          const n = ref(0)
          return [readonly(n), toRef(() => n.value), () => n.value++]
        },
        ([a, b, add]) => [() => a.value + b.value, add],
      ],
      [
        'a function that a template calls',
        () => {
          const n = ref(0)
          return { read: () => n.value, n }
        },
        ({ read, n }) => [read, () => n.value++],
      ],
      [
        'a reactive member',
        () => ({ form: reactive({ deep: { n: 0 } }) }),
        ({ form }) => [() => form.deep.n, () => form.deep.n++],
      ],
      [
        'a reactive array',
        () => ({ list: reactive([]) }),
        ({ list }) => [() => [...list].length, () => list.push(1)],
      ],
      [
        'a reactive Map',
        () => ({ map: reactive(new Map()) }),
        ({ map }) => [() => map.size, () => map.set(1, 1)],
      ],
      [
        'toRefs of a reactive result',
        () => reactive({ n: 0 }),
        (it) => (({ n }) => [() => n.value, () => n.value++])(toRefs(it)),
      ],
      [
        'a result of toRefs',
        () => toRefs(reactive({ n: 0 })),
        ({ n }) => [() => n.value, () => n.value++],
      ],
      [
        'a nested group',
        () => ({ mouse: { x: ref(0) } }),
        ({ mouse: { x } }) => [() => x.value, () => x.value++],
      ],
      [
        'a shallow ref',
        () => ({ box: shallowRef({ n: 0 }) }),
        ({ box }) => [() => box.value.n, () => (box.value.n++, triggerRef(box))],
      ],
      ['an instance', () => new Tally(), (it) => [() => it.read(), it.add]],
    ])('reaches a mounted consumer through %s', async (_, composable, take) => {
      const use = defineShared(composable)
      const { got, text } = consume(
        () => take(use()),
        ([read]) => read(),
      )
      for (let round = 0; round < 2; round++) {
        got[1]()
        await nextTick()
        expect(text()).not.toBe('0')
        use.reset()
        await nextTick()
        expect(text()).toBe('0')
      }
    })

    it.each(['unmount', 'reset', 'dispose'])('from a cleanup leaves no run behind: %s', (end) => {
      let live = 0
      const use = defineShared(
        () => {
          live++
          onScopeDispose(() => (live--, resetLabel('wizard'), use.reset()))
        },
        { labels: ['wizard'] },
      )
      const { unmount } = consume(use)
      if (end !== 'unmount') use[end]()
      expect(live).toBe(end === 'dispose' ? 0 : 1)
      unmount()
      expect(live).toBe(0)
    })

    it('leaves a view that looks like the result', () => {
      const use = defineShared(() => ({
        count: ref(1),
        form: reactive({ list: [{ id: 1 }] }),
        size: 2,
      }))
      const view = use()
      use.reset()
      expect([isRef(view.count), isReactive(view.form), Object.keys(view), view.size]).toEqual([
        true,
        true,
        ['count', 'form', 'size'],
        2,
      ])
      expect([
        reactive(view).count,
        JSON.stringify(view.form),
        view.form.list[0] === view.form.list[0],
      ]).toEqual([1, '{"list":[{"id":1}]}', true])
    })

    it('by label ends all the old runs first, and goes on past one that throws', () => {
      const [labels, seen] = [['session'], []]
      let isBroken = false
      const useUser = defineShared(() => ref('guest'), { labels })
      const useBad = defineShared(() => (isBroken ? thrower('broken')() : ref(0)), { labels })
      const useCart = defineShared(() => void seen.push(useUser().value), { labels })
      const { use: useOther } = counter()
      const { got } = consume(() => (useBad(), useCart(), [useUser(), useOther().count]))
      ;[got[0].value, got[1].value, isBroken] = ['Ada', 1, true]
      expect(() => resetLabel('session')).toThrow('broken')
      expect([seen, got.map((it) => it.value), useBad.active]).toEqual([
        ['guest', 'guest'],
        ['guest', 1],
        false,
      ])
      isBroken = false
      useBad.reset()
      expect([useBad.active, useBad.subscribers]).toEqual([true, 1])
    })

    it('by label starts a dependency first, also behind a scope without the label', () => {
      const labels = ['session']
      let cookie = 'Ada'
      const useUser = defineShared(() => ref(cookie), { labels })
      const useApi = defineShared(() => ((user) => computed(() => user.value))(useUser()))
      const { got } = consume(defineShared(() => ref(useApi().value), { labels }))
      cookie = 'Guest'
      resetLabel('session')
      expect(got.value).toBe('Guest')
    })

    it("by label gives a new run nothing old through a store's getter", () => {
      const [labels, pinia] = [['session'], createPinia()]
      const useUser = defineShared(() => ref('guest'), { labels })
      const useStore = defineStore('auth', () => {
        const user = useUser()
        return { name: computed(() => user.value) }
      })
      useStore(pinia)
      useUser().value = 'Ada'
      const { got } = consume(defineShared(() => ref(useStore(pinia).name), { labels }))
      resetLabel('session')
      expect(got.value).toBe('guest')
    })

    it('leaves a function in a ref as it is', () => {
      const icon = () => null
      expect(defineShared(() => shallowRef(icon))().value).toBe(icon)
    })

    it('lets a watcher on a shallow ref hear triggerRef', async () => {
      const [use, heard] = [defineShared(() => ({ list: shallowRef([]) })), vi.fn()]
      consume(() => watch(use().list, heard))
      triggerRef(use().list)
      await nextTick()
      expect(heard).toHaveBeenCalledOnce()
    })

    it("lets a bound function follow a reset, as in a component's methods", async () => {
      const useName = defineShared(() => {
        const name = ref('Guest')
        return { name, greet: () => `Hi ${name.value}` }
      })
      const { name, greet } = useName()
      name.value = 'Ada'
      const { text } = mountApp({ methods: { greet }, render: (self) => self.greet() })
      expect(text()).toBe('Hi Ada')
      useName.reset()
      await nextTick()
      expect(text()).toBe('Hi Guest')
    })

    it('leaves a frozen result spreadable, and a class constructible', () => {
      class Money {
        #cents = 5
        cents = () => this.#cents
      }
      const view = defineShared(() => Object.freeze({ Money, size: 2 }))()
      const pair = defineShared(() => Object.freeze([1, 2]))()
      class Euro extends view.Money {}
      expect([{ ...view }.size, { ...pair }, Object.keys(view.Money)]).toEqual([
        2,
        { 0: 1, 1: 2 },
        [],
      ])
      expect([new view.Money().cents(), new Euro() instanceof Euro]).toEqual([5, true])
      expect(new view.Money()).toBeInstanceOf(Money)
    })

    it('shows a watcher no mix of two runs', () => {
      const use = defineShared(() => ({ a: ref(0), b: ref(0) }))
      const [{ a, b }, seen] = [use(), []]
      a.value = b.value = 1
      consume(() => watchEffect(() => seen.push(a.value + b.value), { flush: 'sync' }))
      use.reset()
      expect(new Set(seen)).toEqual(new Set([2, 0]))
    })
  })
})
