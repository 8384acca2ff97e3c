// @vitest-environment node
// Requests that overlap and share promises. Vue's current instance is then often another request's.
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { createSSRApp, h, inject, nextTick, ref, watch, withAsyncContext } from 'vue'
import { createRegistry, defineShared, useLifetime } from 'vue-lifetimes'
import { withRegistry } from 'vue-lifetimes/ssr'
import { createMemoryHistory, createRouter } from 'vue-router'
import { renderToString } from 'vue/server-renderer'
import { deferred, sleep } from '../../../support/env'

afterEach(() => vi.unstubAllGlobals())

const useVisitor = defineShared((place = 'app') => ({ name: inject('visitor'), place }))
const whoIsIt = () => `${useVisitor().name} in ${useVisitor().place}`
const useHelper = defineShared(() => ({ whoIsIt, ...useLifetime() }), { destroy: false })

const behind = (promise, depth: number) =>
  depth ? (async () => await behind(promise, depth - 1))() : promise

/** A watcher that fires once `shared` has settled. Resolves to what its callback returns. */
async function fromWatcher(shared, create, callback) {
  const [source, outcome] = [ref(0), deferred()]
  create(() =>
    watch(source, () => (async () => callback())().then(outcome.resolve, outcome.reject)),
  )
  await shared
  source.value++
  return outcome.promise
}

/** Each waits for the shared promise, and then asks. Those in `explicit` need no `withRegistry`. */
const explicit = {
  async guard({ app }, shared) {
    const router = createRouter({
      history: createMemoryHistory(),
      routes: [{ path: '/', component: {} }],
    })
    app.use(router)
    let seen
    router.beforeEach(() => shared)
    router.beforeEach(() => void (seen = whoIsIt()))
    await router.push('/')
    return seen
  },
  run: async ({ registry }, shared) => (await shared, registry.run(whoIsIt)),
  runWithContext: async ({ app }, shared) => (await shared, app.runWithContext(whoIsIt)),
  viewFunction: async ({ helper }, shared) => (await shared, helper.whoIsIt()),
  lifetime: async ({ helper }, shared) => (await shared, helper.run(whoIsIt)),
  sharedWatcher: ({ helper }, shared) => fromWatcher(shared, helper.run, whoIsIt),
}
const implicit = {
  helper: async (_, shared) => (await shared, whoIsIt()),
  timer: async (_, shared) => (await shared, await sleep(), whoIsIt()),
  plainWatcher: (_, shared) => fromWatcher(shared, (it) => it(), whoIsIt),
  asyncWatcher: ({ helper }, shared) =>
    fromWatcher(shared, helper.run, async () => (await null, whoIsIt())),
}

/** A page that awaits as `<script setup>` does, and so leaves its instance current. */
const page = (shared, seen: string[]) => ({
  async setup() {
    useVisitor.provide('page')
    const [pending, restore] = withAsyncContext(() => shared)
    await pending
    restore()
    seen.push(whoIsIt())
    return () => h('p')
  },
})

function requestsOver(places: object) {
  const wait = fc.record({ promise: fc.nat(1), depth: fc.nat(6) })
  const call = fc.record({ place: fc.constantFrom(...Object.keys(places)), wait })
  return fc.array(fc.record({ page: wait, call }), { minLength: 2, maxLength: 5 })
}

async function play(requests, places: object, wrap) {
  const gates = [deferred(), deferred()]
  const waitFor = ({ promise, depth }) => behind(gates[promise].promise, depth)
  const served = requests.map(({ page: pageWait, call }, index) => {
    const [name, registry, seen] = [`visitor ${index}`, createRegistry(), []]
    return wrap(registry, async () => {
      const app = createSSRApp(page(waitFor(pageWait), seen))
        .provide('visitor', name)
        .use(registry)
      const request = { app, registry, helper: registry.run(useHelper) }
      const [answer] = await Promise.all([
        places[call.place](request, waitFor(call.wait)),
        renderToString(app),
      ])
      expect(seen).toEqual([`${name} in page`])
      // The request's own page may be the stale instance, and nothing tells that from a call in it.
      expect(answer).toMatch(new RegExp(`^${name} in `))
      const holders = registry
        .scopes()
        .flatMap((it) => it.consumers.flatMap((by) => by.instance ?? []))
      expect(holders.filter((it) => it.appContext.app !== app)).toEqual([])
      registry.dispose()
    })
  })
  await sleep()
  for (const gate of gates) gate.resolve()
  await Promise.all(served)
  await nextTick()
}

const settings = { seed: 20261220, numRuns: Number(process.env.MODEL_RUNS ?? 400) }

it('with explicit context, each call gets its own request', () =>
  fc.assert(
    fc.asyncProperty(requestsOver(explicit), (requests) =>
      play(requests, explicit, (_, serve) => serve()),
    ),
    settings,
  ))

it('inside withRegistry, so does every other call', () => {
  const places = { ...explicit, ...implicit }
  return fc.assert(
    fc.asyncProperty(requestsOver(places), (requests) => play(requests, places, withRegistry)),
    settings,
  )
})

it("explicit context outranks another request's component for the app, subtree and consumer", async () => {
  const other = createRegistry()
  const otherApp = createSSRApp({}).provide('visitor', 'B').use(other)
  const seen: string[] = []
  function setup() {
    useVisitor.provide('page')
    for (const enter of [other.run, otherApp.runWithContext, (it) => withRegistry(other, it)]) {
      seen.push(`${enter(whoIsIt)} ${other.scopes()[0].subscribers}`)
      other.dispose()
    }
    seen.push(app.runWithContext(() => other.run(whoIsIt)))
    expect(() => createSSRApp({}).runWithContext(whoIsIt)).toThrow('no registry here')
    return () => null
  }
  const app = createSSRApp({ setup }).provide('visitor', 'A').use(createRegistry())
  await renderToString(app)
  expect(seen).toEqual(['B in app 0', 'B in app 0', 'B in app 0', 'B in app'])
})

describe('withRegistry', () => {
  it('returns what its function returns, nests, and leaves nothing behind', async () => {
    const use = defineShared(() => ({}))
    const [outer, inner] = [createRegistry(), createRegistry()]
    const views = await withRegistry(outer, async () => [
      await withRegistry(inner, async () => (await sleep(), use())),
      use(),
    ])
    expect([views[0] === inner.run(use), views[1] === outer.run(use)]).toEqual([true, true])
    expect(use).toThrow('no registry here')
  })

  it('serves an app in which no registry is installed', async () => {
    const [registry, seen] = [createRegistry(), []]
    const app = createSSRApp(page(sleep(), seen)).provide('visitor', 'A')
    await withRegistry(registry, async () => (await sleep(), renderToString(app)))
    expect([seen, registry.scopes().length]).toEqual([['A in page'], 1])
  })

  it('names what is wrong', () => {
    expect(() => withRegistry({} as never, () => {})).toThrow(
      'the first argument is not a registry',
    )
    expect(() => withRegistry(createRegistry(), 1 as never)).toThrow(
      'the second argument is not a function',
    )
    const missing = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined)
    expect(() => withRegistry(createRegistry(), () => {})).toThrow(
      'this runtime has no AsyncLocalStorage',
    )
    missing.mockRestore()
  })
})
