// A work takes a library and returns one sample's task. Only the task is timed.
import { createRenderer, effectScope, h, nextTick, shallowRef, watchSyncEffect } from 'vue'
import { nullNodes } from '../support/null-nodes.mjs'

const COMPONENTS = 1000
const { createApp } = createRenderer(nullNodes)

const consumerOf = (use) => ({
  setup() {
    const { read } = use()
    return () => h('span', read())
  },
})

function mount(library, root) {
  const app = createApp(root)
  if (library.plugin) app.use(library.plugin())
  app.mount({})
  return app
}

const listOf = (components) => ({
  render: () =>
    h(
      'div',
      components.map((it) => h(it)),
    ),
})

/** One component type, so that the libraries differ and not Vue's caches. */
function mountAll(library, uses) {
  let next = 0
  const Consumer = consumerOf(() => uses[next++]())
  return mount(library, listOf(uses.map(() => Consumer)))
}

const oneHandle = (library) => new Array(COMPONENTS).fill(library.define())
const ownHandles = (library, count = COMPONENTS) => Array.from({ length: count }, library.define)

/** Calls `use` the way a component would, and keeps it in use. */
function inComponent(library, use) {
  let counter
  mount(library, { setup: () => ((counter = use()), () => null) })
  return counter
}

function rerender(library, use) {
  const counters = []
  mountAll(
    library,
    new Array(COMPONENTS).fill(() => (counters[counters.length] = use())),
  )
  let value = 1
  counters[0].write(value)
  if (!counters.at(-1).read()) throw new Error('The consumers do not share their state.')
  return () => (counters[0].write(++value), nextTick())
}

export const works = {
  'mount and unmount 1,000 components on one handle'(library) {
    const uses = oneHandle(library)
    return () => mountAll(library, uses).unmount()
  },

  'the same, each on a handle of its own'(library) {
    const uses = ownHandles(library)
    return () => mountAll(library, uses).unmount()
  },

  'one write, re-rendering 1,000 consumers': (library) => rerender(library, library.define()),

  'the same, reading view.total.value': (library) => rerender(library, library.defineWhole()),

  'read a ref inside an effect'(library) {
    const { read } = inComponent(library, library.define())
    const again = shallowRef(0)
    const sums = [0]
    effectScope().run(() =>
      watchSyncEffect(() => {
        let sum = again.value
        for (let reads = 0; reads < 200_000; reads++) sum += read()
        sums[0] = sum
      }),
    )
    return () => again.value++
  },
}

export const HEAP = 'heap for each live scope'

/** Bytes that a component with a scope of its own keeps beyond a component without. */
export function heapPerScope(library) {
  const count = 20_000
  const kept = []
  const growth = (uses) => {
    globalThis.gc()
    const before = process.memoryUsage().heapUsed
    kept.push(uses, mountAll(library, uses))
    globalThis.gc()
    return process.memoryUsage().heapUsed - before
  }
  const bare = growth(new Array(count).fill(() => ({ read: () => 0 })))
  return (growth(ownHandles(library, count)) - bare) / count
}
