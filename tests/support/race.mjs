// One visitor's request in a race, for any runtime. `race-plans.ts` draws the plans and judges them.
import { createPinia, defineStore } from 'pinia'
import {
  computed,
  createRenderer,
  createSSRApp,
  h,
  nextTick,
  queuePostFlushCb,
  ref,
  watch,
  watchEffect,
  watchPostEffect,
  withAsyncContext,
} from 'vue'
import { createRegistry, defineShared, useLifetime } from 'vue-lifetimes'
import { withRegistry } from 'vue-lifetimes/ssr'
import { renderToString } from 'vue/server-renderer'
import { nullNodes } from './null-nodes.mjs'

const { render } = createRenderer(nullNodes)
const useName = defineShared(() => ref(''), { destroy: false })
const useHelper = defineShared(useLifetime, { destroy: false })
const useCaller = defineShared(() => ({ call: (task) => task() }), { destroy: false })
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

function ask() {
  try {
    return useName().value
  } catch (error) {
    if (!error.message.includes('no registry here')) throw error
    return 'refused'
  }
}
const askLater = async () => (await null, ask())

/** A watcher that all requests share. It does the tasks that they send it. */
function busOf(flush) {
  const [sent, tasks] = [ref(0), []]
  watch(sent, () => tasks.splice(0).forEach((task) => task()), { flush })
  return (task) => new Promise((resolve) => (tasks.push(() => resolve(task())), sent.value++))
}
const atImport = { pre: busOf('pre'), post: busOf('post'), sync: busOf('sync') }

/** Makes a watcher, waits with the other requests, and wakes the watcher. */
const watching =
  (create, task) =>
  async ({ wait, helper }) => {
    const source = ref(0)
    const answer = new Promise((resolve) => {
      create(source, () => source.value && resolve(task()), helper)
    })
    await wait
    source.value++
    return answer
  }
const inEffect = (create) => (_, callback) => create(callback)
const withFlush = (flush) => (source, callback) => watch(source, callback, { flush })
const inComposable = (source, callback, { run }) => run(() => watch(source, callback))

/** As a PDF or image renderer does. With a hook, the render also starts Vue's next flush. */
const draw = (hasHook) => render(h({ render: () => null, ...(hasHook && { mounted() {} }) }), {})
const afterWait = (task) => async (visit) => (await visit.wait, task(visit))

export const places = {
  helper: afterWait(ask),
  timer: afterWait(() => sleep(1).then(ask)),
  run: afterWait(({ registry }) => registry.run(ask)),
  watcher: watching(watch, ask),
  postWatcher: watching(withFlush('post'), ask),
  syncWatcher: watching(withFlush('sync'), askLater),
  sharedWatcher: watching(inComposable, ask),
  asyncEffect: watching(inEffect(watchEffect), askLater),
  asyncPostEffect: watching(inEffect(watchPostEffect), askLater),
  asyncWatcher: watching(watch, askLater),
  asyncSharedWatcher: watching(inComposable, askLater),
  afterRender: afterWait(() => (draw(false), askLater())),
  afterRenderWithHook: afterWait(() => (draw(true), askLater())),
  renderInRun: afterWait(({ registry }) => (registry.run(() => draw(false)), askLater())),
  renderInWatcher: watching(watch, () => (draw(true), ask())),
  afterTick: afterWait(() => nextTick(ask)),
  syncModuleWatcher: afterWait(() => atImport.sync(askLater)),
  moduleWatcher: afterWait(() => atImport.pre(ask)),
  asyncModuleWatcher: afterWait(() => atImport.pre(askLater)),
  postModuleWatcher: afterWait(() => atImport.post(ask)),
  moduleWatcherWithRun: afterWait(({ registry }) => atImport.pre(() => registry.run(ask))),
  // A module that one request imports, and another then uses.
  lateModuleWatcher: afterWait(({ round }) => round.buses.pre(ask)),
  lateSyncModuleWatcher: afterWait(({ round }) => round.buses.sync(ask)),
  postCallback: watching(watch, () => new Promise((done) => queuePostFlushCb(() => done(ask())))),
}

const ignore = () => {}
const watchValue = (value, options) => watch(value, ignore, options)

/** Each has Vue call `code`, which reads the source, from another part of a watcher's job. */
const parts = {
  source: (code, options) => watchValue(code, options),
  computed: (code, options) => watchValue(computed(code), options),
  'computed of a computed'(code, options) {
    const inner = computed(code)
    const outer = computed(() => inner.value)
    watchValue(outer, options)
  },
  'Pinia getter'(code, options) {
    const store = defineStore('store', { getters: { answer: code } })(createPinia())
    watchValue(() => store.answer, options)
  },
  callback: (code, options, source) => watch(source, code, options),
  cleanup: (code, options, source) =>
    watch(source, (_, __, onCleanup) => onCleanup(code), { ...options, immediate: true }),
  "effect's cleanup": (code, options, source) =>
    watchEffect((onCleanup) => onCleanup(source.value ? ignore : code), options),
}

/** Who makes the watcher. */
const makers = {
  request: (make) => make(),
  composable: (make, { helper }) => helper.run(make),
  'registry.run': (make, { registry }) => registry.run(make),
  "a view's function": (make) => useCaller().call(make),
}

/** `make` gets code that asks once the source has been written. */
const woken = (make, isWrittenByAnother) => async (visit) => {
  const source = ref(0)
  const answer = new Promise((resolve) => {
    make(() => source.value && resolve(ask()), source, visit)
  })
  // A post effect has its first run in the flush.
  await nextTick()
  await visit.wait
  if (isWrittenByAnother && visit.isCrossed) withRegistry(createRegistry(), () => source.value++)
  else source.value++
  return answer
}

for (const [part, watchPart] of Object.entries(parts)) {
  for (const [maker, asMaker] of Object.entries(makers)) {
    for (const flush of ['pre', 'post', 'sync']) {
      const make = (code, source, visit) => asMaker(() => watchPart(code, { flush }, source), visit)
      // A watcher with a sure owner stays its request's, whoever writes.
      places[`${part}, ${flush}, by ${maker}`] = woken(make, maker !== 'request')
    }
  }
}

// A component of a custom renderer updates in the same flush.
const drawWith = (code) => render(h({ render: () => void code() }), {})
places.renderFunction = woken(drawWith)
places.renderedComputed = woken((code) => {
  const value = computed(code)
  drawWith(() => value.value)
})

const behind = (promise, depth) =>
  depth ? (async () => await behind(promise, depth - 1))() : promise

/** A page that awaits as `<script setup>` does, and so leaves its instance current. */
const page = (wait) => ({
  async setup() {
    const [pending, restore] = withAsyncContext(() => wait)
    await pending
    restore()
    const name = ask()
    return () => name
  },
})

const rounds = new Map()

function join({ round: id, visitors }) {
  const round = rounds.get(id) ?? { arrived: 0, buses: { pre: busOf('pre'), sync: busOf('sync') } }
  round.gate ??= new Promise((resolve) => (round.open = resolve))
  rounds.set(id, round)
  if (++round.arrived === visitors) sleep(1).then(round.open)
  return round
}

/** Whose state the page and the place got. */
export function visit(plan) {
  const registry = createRegistry()
  // workerd cancels a request that only waits for another.
  const alive = setInterval(() => {}, 1000)
  return withRegistry(registry, async () => {
    try {
      useName().value = plan.name
      const round = join(plan)
      const wait = behind(round.gate, plan.callDepth)
      return await Promise.all([
        renderToString(createSSRApp(page(behind(round.gate, plan.pageDepth))).use(registry)),
        places[plan.place]({
          registry,
          round,
          wait,
          helper: useHelper(),
          isCrossed: plan.isCrossed,
        }),
      ])
    } finally {
      clearInterval(alive)
      registry.dispose()
    }
  })
}
