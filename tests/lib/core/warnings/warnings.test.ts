import { describe, expect, it } from 'vitest'
import { useAsyncState, useMounted, useNow } from '@vueuse/core'
import {
  computed,
  h,
  inject,
  nextTick,
  provide,
  reactive,
  ref,
  Transition,
  version,
  watchEffect,
} from 'vue'
import { RouterView } from 'vue-router'
import {
  bridgeRoutes,
  clearLabel,
  createRegistry,
  defineShared,
  resetLabel,
  resetAll,
  useLifetime,
  useStateEffect,
} from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { persist } from 'vue-lifetimes/persist'
import { takeLogs } from '../../../support/console'
import { isDev, sleep } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'

/** One warning in development, with this file as its place, and none in production. */
const expectWarning = (text: string) =>
  expect(takeLogs()).toEqual(
    isDev
      ? [
          expect.stringMatching(
            new RegExp(`${text}.* core/warnings/warnings.test.ts:\\d+.*#[a-z-]+$`),
          ),
        ]
      : [],
  )

describe('state that is lost between pages', () => {
  const outIn = {
    render: () =>
      h(RouterView, null, ({ Component }) =>
        h(
          Transition,
          { mode: 'out-in', css: false, onLeave: (_, done) => setTimeout(done, 5) },
          () => Component && h(Component),
        ),
      ),
  }
  function wizard(options = {}, root?) {
    const use = defineShared(() => ({ form: reactive({ lines: [] }) }), {
      name: 'wizard',
      ...options,
    })
    const page = () => ({ setup: () => (use(), () => h('p')) })
    const app = mountRoutes({ '/a': page(), '/b': page() }, root)
    async function walk(...paths: string[]) {
      for (const path of paths) {
        await app.visit(path)
        await sleep(20)
        use.peek()?.form.lines.push('typed')
      }
    }
    return { ...app, walk }
  }

  it.each([undefined, outIn])('is named once', async (root) => {
    await wizard({}, root).walk('/a', '/b', '/a')
    expectWarning('wizard: its state was lost')
  })

  it('is named if a guard had loaded it', async () => {
    const use = defineShared(() => ref(''), { name: 'order', destroyAfter: 0 })
    const { router, visit } = mountRoutes({ '/order': using(() => use()) })
    router.beforeEach((to) => (to.path === '/order' && (use().value = 'loaded'), sleep(5)))
    await visit('/order')
    expectWarning('order: its state was lost')
  })

  /** Shows `use` on two pages, acts on the first, and goes to the second. */
  async function cross(composable, act?, render?) {
    const use = defineShared(composable, { name: 'crossing' })
    const page = () => ({
      setup: () =>
        (
          (view) => () =>
            render?.(view) ?? h('p')
        )(use()),
    })
    const { visit, element } = mountRoutes({ '/a': page(), '/b': page() })
    await visit('/a')
    await act?.(use.peek(), element)
    await sleep(30)
    await visit('/b')
  }

  it.each([useMounted, () => useNow({ interval: 5 }), () => useAsyncState(async () => 1, 0)])(
    'is not for state that changed by itself: %s',
    async (composable) => {
      await cross(composable, (view) => void (view.value ?? view.state.value))
      expect(takeLogs()).toEqual([])
    },
  )

  it
    .runIf(version.startsWith('3.5.'))
    .each([
      (items) => ({ count: computed(() => items.value.length) }),
      (items) => ({ read: () => items.value }),
    ])('is named if a function changed a private ref: %s', async (expose) => {
    const composable = () => {
      const items = ref([])
      return { ...expose(items), add: () => void items.value.push('tea') }
    }
    await cross(composable, (view) => view.add())
    expectWarning('crossing: its state was lost')
  })

  it('is not if a function changed nothing, or only state that lives elsewhere', async () => {
    const elsewhere = ref(0)
    await cross(
      () => ({ read: () => elsewhere.value }),
      (view) => view.read(),
    )
    const composable = () => ({
      count: computed(() => elsewhere.value),
      add: () => elsewhere.value++,
    })
    await cross(composable, (view) => view.add())
    expect(takeLogs()).toEqual([])
  })

  it('is named if a function loaded it later', async () => {
    const composable = () => {
      const name = ref('')
      return { name, load: async () => (name.value = await sleep(5).then(() => 'Ada')) }
    }
    await cross(composable, (view) => view.load())
    expectWarning('crossing: its state was lost')
  })

  it("is named if a row's listener changed it", async () => {
    const click = (_, element) => {
      // happy-dom does not set it.
      Object.assign(globalThis, { event: { currentTarget: element.querySelector('p') } })
      element.querySelector('p').click()
      Object.assign(globalThis, { event: undefined })
    }
    const render = ({ value: [row] }) => h('p', { onClick: () => (row.done = true) })
    await cross(() => ref([{ done: false }]), click, render)
    expectWarning('crossing: its state was lost')
  })

  it('is not if it is meant, unchanged, bridged or two navigations apart', async () => {
    await wizard({ destroy: true }).walk('/a', '/b')
    await wizard().visit('/a', '/b')
    await wizard().walk('/a', '/elsewhere', '/b')
    const { app, router, walk } = wizard()
    app.use(bridgeRoutes(router))
    await walk('/a', '/b')
    expect(takeLogs()).toEqual([])
  })
})

describe('a view that outlives its scope', () => {
  it('is named if code outside components took it', () => {
    const use = defineShared(() => ({ token: ref('old') }), { name: 'auth' })
    const { token } = use()
    consume(use).unmount()
    expect([token.value, token.value]).toEqual(['old', 'old'])
    expectWarning('auth: a view was used after its scope had ended')
  })

  it("is not for a component's late write, or a released lease", () => {
    const use = defineShared(() => ref(0))
    const [{ got, unmount }, lease] = [consume(use), use.acquire()]
    unmount()
    lease.release()
    got.value = lease.value.value + 1
    expect(takeLogs()).toEqual([])
  })
})

it('a handle that is live in two registries is named, unless two apps mean it', () => {
  const [early, own] = ['early', 'own'].map((name) => defineShared(() => ref(0), { name }))
  early()
  mountApp(using(own))
  mountApp(
    using(() => [early(), own()]),
    createRegistry(),
  )
  expectWarning("early: it is live in the page's default registry and in the app's")
})

it('a ref that is assigned over is named, and other writes are not', () => {
  const cart = defineShared(() => ({ note: ref(''), other: ref(''), plain: 1 }), { name: 'cart' })()
  reactive(cart).note = 'through reactive'
  Object.assign(cart, { other: ref('another ref'), plain: 2 })
  expect(takeLogs()).toEqual([])
  Object.assign(cart, { note: 'v-model' })
  expectWarning('cart: the ref "note" was replaced')
})

describe('an inject that finds nothing', () => {
  const theme = () => defineShared(() => ({ theme: inject('theme', 'light') }), { name: 'look' })
  const under = (use) => ({ setup: () => (provide('theme', 'dark'), () => h(using(use))) })

  it('is named if an ancestor provides it, also through another scope', () => {
    const use = theme()
    mountApp(under(defineShared(() => use())))
    expectWarning("look: inject\\('theme'\\) found nothing")
  })

  it('is named if the scope knows no app', () => {
    stage({ install: (app) => app.provide('theme', 'dark') })
    defineShared(() => ({ theme: inject('theme', 'light') }), { name: 'look' })()
    expectWarning("look: inject\\('theme'\\) found nothing")
  })

  it('is not if nobody provides it, or a private scope finds it', () => {
    consume(theme())
    mountApp(under(() => theme().provide()))
    expect(takeLogs()).toEqual([])
  })
})

it('a label that is nearly a declared one is named, and no other', async () => {
  defineShared(() => ref(0), { name: 'user', labels: ['account', 'room-1'] })
  for (const label of ['account', 'room-2', 'not-loaded-yet']) resetLabel(label)
  expect(takeLogs()).toEqual([])
  for (const typo of ['acount', 'Account', 'acconut']) {
    resetLabel(typo)
    await clearLabel(typo)
    expectWarning(`user: resetLabel\\('${typo}'\\) names a label that no handle declares`)
  }
})

it('so is one that resetAll was to spare', () => {
  defineShared(() => ref(0), { name: 'theme', labels: ['device'] })
  resetAll({ except: ['devise'] })
  expectWarning("theme: resetAll.*'devise'.* names a label that no handle declares")
})

describe.runIf(isDev)('an error', () => {
  it.each([defineShared, lite.defineShared])(
    "for Pinia's order points to the name option",
    (define) => {
      expect(() => define('cart', () => 0)).toThrow('pass (composable, { name: "cart" })')
    },
  )

  it('for persist without its plugin names the early call', () => {
    const use = defineShared(() => persist('early', ref(0)))
    expect(() => use()).toThrow(/too early, in core\/warnings\/warnings.test.ts:\d+/)
  })
})

describe('arguments that differ from those of the run', () => {
  it.each([defineShared, lite.defineShared])('are named, with defineKeyed', (define) => {
    const use = define((id: number) => ref(id), { name: 'user' })
    consume(() => [use(1), use(2), use(3)])
    expectWarning('user: it was called with \\(2\\), and is running with \\(1\\)')
  })

  it('are not if there are none, they are objects, or the handle is a drop-in', () => {
    const use = defineShared((id?: number, options?: object) => ref([id, options]))
    const effect = useStateEffect((...args) => ({ args }))
    consume(() => [use(1, {}), use(), use(1, { other: true }), effect(1), effect(2)])
    expect(takeLogs()).toEqual([])
  })
})

describe('a reset that causes itself', () => {
  it.each([resetLabel, clearLabel])('is named if each run gets a 401: %o', async (logOut) => {
    let runs = 0
    const load = () => sleep(2).then(() => logOut('looping'))
    consume(defineShared(() => void (++runs < 15 && load()), { name: 'me', labels: ['looping'] }))
    await expect.poll(() => runs, { timeout: 5000 }).toBe(15)
    expectWarning("me: its label 'looping' was reset or cleared 10 times in a row")
  })

  it("is named if each run's own watcher resets it", async () => {
    let runs = 0
    const composable = () => {
      const { reset } = useLifetime()
      if (++runs < 15) watchEffect(() => reset(), { flush: 'post' })
    }
    consume(defineShared(composable, { name: 'spinning' }))
    await expect.poll(() => runs).toBe(15)
    expectWarning('spinning: it was reset 10 times in a row')
  })

  it("is not for a program's own loop, or a user's clicks", async () => {
    const use = defineShared(() => ref(0))
    const { element } = mountApp({
      setup: () => (use(), () => h('button', { onClick: use.reset })),
    })
    for (let count = 0; count < 30; count++) await nextTick(use.reset)
    for (let count = 0; count < 15; count++) {
      // happy-dom does not set it.
      Object.assign(globalThis, { event: new MouseEvent('click') })
      element.querySelector('button')!.click()
      Object.assign(globalThis, { event: undefined })
      await sleep(2)
    }
    expect(takeLogs()).toEqual([])
  })
})
