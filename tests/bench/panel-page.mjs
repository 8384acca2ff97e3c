// The page that panel.mjs times: a development build, with or without the devtools.
import { createApp, h, nextTick, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'

/** Long enough for the chart to ask for four pictures. */
const WINDOW_MS = 1000

const makeRows = () => Array.from({ length: 10_000 }, (_, id) => ({ id, done: false }))

/** Shows the first hundred rows, as a paged or virtual list does. */
function table(change) {
  const useRows = defineShared(() => ref(makeRows()), { name: 'rows' })
  const item = ({ id, done }) => h('li', `Row ${id}: ${done}`)
  return {
    setup() {
      const rows = useRows()
      return () => h('ul', rows.value.slice(0, 100).map(item))
    },
    step: (turn) => change(useRows.peek(), turn),
  }
}

function manyScopes(change) {
  const uses = Array.from({ length: 1000 }, (_, id) =>
    defineShared(() => ({ count: ref(0) }), { name: `row ${id}` }),
  )
  const Row = {
    props: ['id'],
    setup({ id }) {
      const { count } = uses[id]()
      return () => h('li', `Row ${id}: ${count.value}`)
    },
  }
  const visit = ref(0)
  const item = (_, id) => h(Row, { id })
  return {
    setup: () => () => h('ul', { key: visit.value }, uses.map(item)),
    step: (turn) => change({ uses, visit }, turn),
  }
}

const works = {
  'write one field among 10,000 rows': () =>
    table((rows, turn) => (rows.value[turn % 100].done = !rows.value[turn % 100].done)),
  'add or remove a row among 10,000': () =>
    table((rows, turn) => (turn % 2 ? rows.value.pop() : rows.value.push({ id: -1, done: false }))),
  'replace all 10,000 rows': () => table((rows) => (rows.value = makeRows())),
  'write to one of 1,000 scopes': () =>
    manyScopes(({ uses }, turn) => uses[turn % 1000].peek().count.value++),
  'replace a page of 1,000 scopes': () => manyScopes(({ visit }) => visit.value++),
}

/** Lets the panel take its turn. A timer would add a wait of its own. */
const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => resolve(port1.close())
    port2.postMessage(null)
  })

window.works = Object.keys(works)

window.prepare = (work, hasDevtools) => {
  const { setup, step } = works[work]()
  const app = createApp({ setup })
  if (hasDevtools) app.use(devtools, { panel: true })
  app.mount(document.body)
  let turn = 0

  /** Milliseconds for a step with its render and layout: the mean, and the longest. */
  window.measure = async () => {
    const start = performance.now()
    let [steps, longest] = [0, 0]
    for (; performance.now() - start < WINDOW_MS; steps++) {
      const began = performance.now()
      step(turn++)
      await nextTick()
      if (!document.body.offsetHeight) throw new Error('Nothing was laid out.')
      await nextTask()
      longest = Math.max(longest, performance.now() - began)
    }
    return { mean: (performance.now() - start) / steps, longest }
  }
}
