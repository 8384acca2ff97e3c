// What a visitor pays: rows are mounted, laid out and unmounted in a real page.
import { createApp, h } from 'vue'
import { libraries } from './libraries.mjs'

const ROWS = 1000

window.prepare = (name, handles) => {
  const library = libraries[name]
  const uses = Array.from({ length: handles }, library.define)
  const Row = {
    props: ['id'],
    setup({ id }) {
      const { read } = uses[id % handles]()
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
