// What a visitor pays: rows are mounted, laid out and unmounted in a real page.
import { createApp, h } from 'vue'
import { keyed, libraries } from './libraries.mjs'

const ROWS = 1000

/** Each gives what a row's setup calls, which returns a way to read the row's counter. */
const kinds = {
  one: (name) => byHandles(libraries[name], 1),
  each: (name) => byHandles(libraries[name], ROWS),
  key: (name) => byKey(keyed[name](), (props) => props.id),
  getter: (name) => byKey(keyed[name](), (props) => () => props.id),
}

function byHandles(library, count) {
  const uses = Array.from({ length: count }, library.define)
  return ({ id }) => uses[id % count]().read
}

const byKey = (use, keyOf) => (props) => {
  const { count } = use(keyOf(props))
  return () => count.value
}

window.prepare = (name, kind) => {
  const library = libraries[name]
  const useInRow = kinds[kind](name)
  const Row = {
    props: ['id'],
    setup(props) {
      const { id } = props
      const read = useInRow(props)
      return () => h('li', [h('b', `Row ${id}`), h('span', read())])
    },
  }
  const list = () =>
    h(
      'ul',
      Array.from({ length: ROWS }, (_, id) => h(Row, { id })),
    )

  /** Milliseconds for one visit: the mean within a window, so that its garbage is paid for. */
  window.measure = () => {
    const start = performance.now()
    let samples = 0
    for (; performance.now() - start < 250; samples++) {
      const app = createApp({ render: list })
      if (library.plugin) app.use(library.plugin())
      app.mount(document.body)
      if (!document.body.offsetHeight) throw new Error('Nothing was laid out.')
      app.unmount()
    }
    return (performance.now() - start) / samples
  }
}
