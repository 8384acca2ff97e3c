// @vitest-environment node
import { text } from 'node:stream/consumers'
import { describe, expect, it, vi } from 'vitest'
import {
  createRenderer,
  createSSRApp,
  h,
  onBeforeMount,
  onMounted,
  onScopeDispose,
  onServerPrefetch,
  onUnmounted,
  ref,
  withAsyncContext,
} from 'vue'
import { createRegistry, defineShared, resetLabel, useLifetime } from 'vue-lifetimes'
import { createMemoryHistory, createRouter, RouterView } from 'vue-router'
import { renderToNodeStream, renderToString } from 'vue/server-renderer'
import { takeLogs } from '../../../support/console'
import { sleep, thrower } from '../../../support/env'
import { nullNodes } from '../../../support/null-nodes.mjs'

const renderers = [
  ['renderToString', renderToString],
  ['a stream', (app) => text(renderToNodeStream(app))],
] as const

describe.each(renderers)('with %s', (_, render) => {
  it.each(['no set-up', 'a registry'])(
    '500 overlapping requests with %s stay apart, and all clean up',
    async (setUp) => {
      let [started, cleaned] = [0, 0]
      const useUser = defineShared(
        () => {
          started++
          onScopeDispose(() => cleaned++)
          return { name: ref(''), viaFunction: (): string => useUser().name.value }
        },
        { destroy: false },
      )
      const Child = { render: () => h('i', useUser().name.value) }
      const page = (name: string, delay: number) => ({
        async setup() {
          const user = useUser()
          user.name.value = name
          const [promise, restore] = withAsyncContext(() => sleep(delay))
          await promise
          restore()
          const afterAwait = useUser().name.value
          await sleep(20 - delay)
          const viaFunction = user.viaFunction()
          return () => h('p', [afterAwait, viaFunction, h(Child)])
        },
      })
      const names = Array.from({ length: 500 }, (_, index) => `user${index}`)
      const pages = await Promise.all(
        names.map(async (name, index) => {
          const app = createSSRApp(page(name, (index * 7) % 20))
          if (setUp === 'no set-up') return render(app)
          const registry = createRegistry()
          return render(app.use(registry)).finally(registry.dispose)
        }),
      )
      expect(pages).toEqual(names.map((name) => `<p>${name}${name}<i>${name}</i></p>`))
      expect([started, cleaned]).toEqual([500, 500])
    },
  )
})

it('a call with no context throws and says how to pass it, even while a request is under way', async () => {
  const use = defineShared(() => ref(0), { name: 'cart' })
  const registry = createRegistry()
  await renderToString(createSSRApp({ setup: () => (use(), () => null) }).use(registry))
  for (const call of [use, use.peek, use.acquire, use.reset, use.dispose]) {
    expect(call).toThrow(/^\[vue-lifetimes\] cart: no registry here; use registry\.run\(\)/)
  }
  expect(() => resetLabel('session')).toThrow('no registry here')
  expect([use.active, registry.run(() => use.active)]).toEqual([false, true])
})

it('a composable reaches its request after an await, through useLifetime', async () => {
  const useName = defineShared(() => ref(''))
  const use = defineShared(async () => {
    const { run } = useLifetime()
    await sleep()
    return run(useName)
  })
  const names = ['a', 'b'].map((name) =>
    createRegistry().run(() => ((useName().value = name), use())),
  )
  expect((await Promise.all(names)).map((it) => it!.value)).toEqual(['a', 'b'])
})

it('no mount or unmount hook fires and no timer starts, from a guard or a component', async () => {
  const hook = vi.fn()
  const handles = [1, 2].map(() =>
    defineShared(() => [onBeforeMount(hook), onMounted(hook), onUnmounted(hook)], {
      destroyAfter: 10,
    }),
  )
  const component = { setup: () => (handles[1].acquire().release(), () => 'page') }
  const router = createRouter({
    history: createMemoryHistory(),
    routes: [{ path: '/', component }],
  })
  router.beforeEach(() => void (handles[0](), handles[0].acquire().reset()))
  const registry = createRegistry()
  const app = createSSRApp(RouterView).use(registry).use(router)
  await router.push('/')
  expect(await renderToString(app)).toBe('page')
  await sleep(40)
  expect(registry.scopes()).toHaveLength(2)
  registry.dispose()
  expect(hook).not.toHaveBeenCalled()
})

it('onServerPrefetch runs once a request, and every consumer waits, through a dependent too', async () => {
  const fetched = vi.fn(() => sleep(5))
  const use = defineShared(() => {
    const data = ref('empty')
    onServerPrefetch(async () => (await fetched(), (data.value = 'full')))
    return data
  })
  const showing = (handle) => ({
    setup() {
      const data = handle()
      return () => h('i', data.value)
    },
  })
  const root = {
    render: () =>
      h(
        'p',
        [defineShared(use), use, use].map((it) => h(showing(it))),
      ),
  }
  for (const requests of [1, 2]) {
    expect(await renderToString(createSSRApp(root))).toBe(`<p>${'<i>full</i>'.repeat(3)}</p>`)
    expect(fetched).toHaveBeenCalledTimes(requests)
  }
})

it('an app on a renderer without a DOM gets its own registry, hooks and timers, until it unmounts', async () => {
  const log: string[] = []
  const use = defineShared(
    () => {
      onMounted(() => log.push('mounted'))
      onUnmounted(() => log.push('unmounted'))
    },
    { destroyAfter: 0 },
  )
  const shown = ref(true)
  const Child = { setup: () => (use(), () => null) }
  const { createApp } = createRenderer(nullNodes)
  const apps = [createApp(Child), createApp({ render: () => shown.value && h(Child) })]
  for (const app of apps) app.mount({})
  apps[0].unmount()
  expect(log).toEqual(['mounted', 'mounted', 'unmounted'])
  shown.value = false
  await vi.waitUntil(() => log.length === 4)
})

it('a render that rejects disposes the registry that was made for it', async () => {
  const cleaned = vi.fn()
  const use = defineShared(() => {
    const timer = setInterval(() => {}, 1000)
    onScopeDispose(() => (clearInterval(timer), cleaned()))
  })
  const page = { setup: () => void use(), ssrRender: thrower('the template failed') }
  const strict = (app) => void (app.config.throwUnhandledErrorInProduction = true)
  await expect(renderToString(createSSRApp(page).use(strict))).rejects.toBe('the template failed')
  // Older versions of Vue say nothing of the failure, and the registry goes with the garbage.
  await vi.waitUntil(() => (globalThis.gc!(), cleaned.mock.calls.length), 10_000)
  expect(cleaned).toHaveBeenCalledOnce()
  expect(takeLogs().filter((it) => !it.includes('Unhandled error'))).toEqual([])
})
