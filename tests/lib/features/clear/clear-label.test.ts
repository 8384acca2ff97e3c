import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, onScopeDispose, reactive, ref, Suspense, watch } from 'vue'
import { RouterView } from 'vue-router'
import {
  bridgeRoutes,
  clearLabel,
  createRegistry,
  defineKeyed,
  defineShared,
  onReset,
  useLifetime,
  useRegistry,
  useStateEffect,
  useStatus,
} from 'vue-lifetimes'
import { dehydrate, hydrate, hydrated } from 'vue-lifetimes/ssr'
import { deferred, sleep, thrower } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'

const labels = ['session']

function shop(options = {}) {
  const useSession = defineShared(() => ({ user: ref<{ name: string } | null>(null) }), { labels })
  const composable = vi.fn(() => ({ title: ref(`orders of ${useSession().user.value!.name}`) }))
  const useOrders = defineShared(composable, { labels, ...options })
  const Orders = {
    setup() {
      const { title } = useOrders()
      return () => title.value
    },
  }
  const Root = {
    setup() {
      const { user } = useSession()
      return () => (user.value ? h(Orders) : 'guest')
    },
  }
  const logIn = (name = 'Ada') => ((useSession.peek()!.user.value = { name }), nextTick())
  return { useSession, useOrders, composable, Orders, Root, logIn }
}

it('ends the runs at once, and starts the next only after meanwhile', async () => {
  const steps: string[] = []
  const source = ref(0)
  const use = defineShared(
    () => {
      steps.push('run')
      useLifetime().signal.addEventListener('abort', () => steps.push('abort'))
      watch(source, () => steps.push('watcher'), { flush: 'sync' })
      return ref('fresh')
    },
    { labels },
  )
  const { got, text } = consume(use, (it) => it.value)
  got.value = 'Ada'
  const server = deferred()
  const done = clearLabel('session', () => (steps.push('meanwhile'), server.promise))
  source.value++
  await sleep()
  expect([use.active, use.subscribers, use.peek()!.value]).toEqual([true, 1, 'Ada'])
  expect(steps).toEqual(['run', 'abort', 'meanwhile'])
  server.resolve()
  await done
  expect([text(), steps.slice(3)]).toEqual(['fresh', ['run']])
})

describe('a scope behind v-if', () => {
  it.each([{}, { destroyAfter: 1000 }, { destroy: false }])(
    'has no further run with %o',
    async (options) => {
      const { Root, logIn, composable, useOrders } = shop(options)
      const { text, errors } = mountApp(Root)
      await logIn()
      await clearLabel('session')
      expect([text(), errors, composable.mock.calls.length]).toEqual(['guest', [], 1])
      expect(useOrders.active).toBe('destroy' in options)
      await logIn('Bob')
      expect(text()).toBe('orders of Bob')
    },
  )

  it('has none if the page reads the user through a module or an unlabelled scope', async () => {
    const { useSession, Orders, logIn, composable } = shop()
    const { user } = useSession()
    const useGate = defineShared(() => ({ isOpen: computed(() => !!user.value) }))
    const { text, errors } = mountApp({
      setup() {
        const { isOpen } = useGate()
        return () => (isOpen.value ? h(Orders) : 'guest')
      },
    })
    await logIn()
    await clearLabel('session')
    expect([text(), errors, composable.mock.calls.length]).toEqual(['guest', [], 1])
  })

  it('has none if the user comes from an async scope', async () => {
    let name: string | null = 'Ada'
    const useSession = defineShared(async () => (await sleep(5), { user: ref(name) }), { labels })
    const composable = vi.fn(async () => (await useSession()).user.value!.length)
    const Orders = using(defineShared(composable, { labels }))
    const Root = {
      async setup() {
        const { user } = await useSession()
        return () => [user.value ?? 'guest', user.value && h(Orders)]
      },
    }
    const { text, errors } = mountApp({ render: () => h(Suspense, () => h(Root)) })
    await expect.poll(text).toBe('Ada')
    await clearLabel('session', () => (name = null))
    expect([text(), errors, composable.mock.calls.length]).toEqual(['guest', [], 1])
  })

  it('has none when meanwhile changes route, with bridgeRoutes', async () => {
    const { useSession, useOrders, Orders, logIn, composable } = shop()
    const Root = { setup: () => (useSession(), () => h(RouterView)) }
    const { app, router, visit, text, errors } = mountRoutes(
      { '/orders': Orders, '/login': { render: () => 'log in' } },
      Root,
    )
    app.use(bridgeRoutes(router))
    router.beforeEach((to) => (to.path === '/login' && useSession().user.value ? '/' : true))
    await logIn()
    await visit('/orders')
    await clearLabel('session', () => router.push('/login'))
    expect([text(), errors, composable.mock.calls.length]).toEqual(['log in', [], 1])
    expect(useOrders.active).toBe(false)
  })
})

it('a handle called in meanwhile gets a fresh run, which starts over too', async () => {
  const [useOld, useNew] = [0, 1].map(() => defineShared(() => ref('fresh'), { labels }))
  const { got, text } = consume(useOld, (it) => it.value)
  got.value = 'Ada'
  let late
  await clearLabel('session', async () => {
    expect(useOld().value).toBe('fresh')
    useOld().value = 'between'
    late = consume(useNew, (it) => it.value)
    late.got.value = 'between'
    await nextTick()
    expect([text(), late.text()]).toEqual(['between', 'between'])
  })
  expect([text(), late.text()]).toEqual(['fresh', 'fresh'])
})

it.each([thrower('down'), () => Promise.reject('down')])(
  'starts over, then rejects',
  async (meanwhile) => {
    const { Root, logIn } = shop()
    const { text } = mountApp(Root)
    await logIn()
    await expect(clearLabel('session', meanwhile)).rejects.toBe('down')
    expect(text()).toBe('guest')
  },
)

it('ignores a call for the label that it is clearing, and no other', async () => {
  const [inner, other, later] = [vi.fn(), vi.fn(), vi.fn()]
  await clearLabel('session', async () => {
    await clearLabel('session', inner)
    await clearLabel('filters', other)
    await createRegistry().run(() => clearLabel('session', other))
  })
  await clearLabel('session', later)
  expect([inner, other, later].map((it) => it.mock.calls.length)).toEqual([0, 2, 1])
})

it('a view that a module keeps is fresh on its next use, whatever the member', async () => {
  const composable = vi.fn(() => {
    const [token, form] = [ref('none'), reactive({ name: 'none' })]
    return { token, form, read: () => token.value, loud: computed(() => token.value) }
  })
  const { token, form, read, loud } = defineShared(composable, { labels, destroy: false })()
  for (const look of [() => token.value, () => form.name, read, () => loud.value]) {
    token.value = form.name = 'secret'
    composable.mockClear()
    await clearLabel('session')
    expect(composable).not.toHaveBeenCalled()
    expect(look()).toBe('none')
  }
})

it('keeps what has no label, even if only a cleared run held it', async () => {
  const ended = vi.fn()
  const useTheme = defineShared(() => (onScopeDispose(ended), ref('light')))
  const { got, unmount } = consume(defineShared(() => ({ theme: useTheme() }), { labels }))
  got.theme.value = 'dark'
  await clearLabel('session', sleep)
  expect([got.theme.value, ended.mock.calls.length]).toEqual(['dark', 0])
  await clearLabel('session', unmount)
  expect(ended).toHaveBeenCalledOnce()
})

it('reaches keyed, private and useStateEffect scopes, and a snapshot', async () => {
  const make = () => ref('fresh')
  const [keyed, own] = [defineKeyed(make, { labels }), defineShared(make, { labels })]
  const effect = useStateEffect(make, { labels })
  const { got } = consume(() => [keyed(() => 1), own.provide().value, effect().state])
  for (const it of got) it.value = 'Ada'
  hydrate(useRegistry(), { version: 1, entries: [{ name: 'late', value: 'Ada' }] })
  await clearLabel('session')
  got.push(defineShared(make, { name: 'late', labels })())
  expect(got.map((it) => it.value)).toEqual(['fresh', 'fresh', 'fresh', 'fresh'])
})

it('sends nothing of a cleared scope to the browser', async () => {
  defineShared(() => ({ a: ref(1), b: hydrated('b', ref(2)) }), { name: 'user', labels })()
  await clearLabel('session')
  expect(dehydrate(useRegistry()).entries).toEqual([])
})

it('onReset, useStatus and observers follow', async () => {
  const [heard, events] = [vi.fn(), [] as string[]]
  const use = defineShared(async () => ref(0), { labels })
  const { got } = consume(() => (onReset(use(), heard), useStatus(use())))
  await flushPromises()
  const stop = useRegistry().observe((it) => it.type === 'reset' && events.push(it.label!))
  await clearLabel('session', () => {
    const [{ clearedBy, value }] = useRegistry().scopes()
    expect([got.pending.value, clearedBy, value]).toEqual([true, 'session', undefined])
  })
  await flushPromises()
  stop()
  expect([got.pending.value, heard.mock.calls.length, events]).toEqual([false, 1, ['session']])
})

it("whoever awaits the old run gets the new run's result", async () => {
  const gates = [deferred<string>(), deferred<string>()]
  let runs = 0
  const use = defineShared(() => gates[runs++].promise.then((name) => ({ name })), { labels })
  const waiting = use().then((it) => it.name)
  await clearLabel('session', () => (gates[0].resolve('Ada'), sleep()))
  gates[1].resolve('nobody')
  expect(await waiting).toBe('nobody')
})

it('a run that throws stops no other, and rejects the promise', async () => {
  let isBroken = false
  const useBad = defineShared(() => (isBroken ? thrower('broken')() : ref(0)), { labels })
  const useGood = defineShared(() => ref('fresh'), { labels })
  const { got } = consume(() => (useBad(), useGood()))
  got.value = 'Ada'
  isBroken = true
  await expect(clearLabel('session')).rejects.toBe('broken')
  expect(got.value).toBe('fresh')
})

it('refuses bad arguments before it ends anything', () => {
  expect(() => clearLabel(['session'] as never)).toThrow('clearLabel: the label is not a string')
  expect(() => clearLabel('session', sleep() as never)).toThrow('second argument is not a function')
})
