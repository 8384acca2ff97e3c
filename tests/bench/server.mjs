// A server's time for each request, from the packages as Node loads them. One process, one library.
import { createPinia, defineStore } from 'pinia'
import { computed, createSSRApp, h, ref } from 'vue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { defineShared as defineLite } from 'vue-lifetimes/lite'
import { dehydrate, withRegistry } from 'vue-lifetimes/ssr'
import { renderToString } from 'vue/server-renderer'
import { time } from './time.mjs'

const [STORES, ROWS] = [10, 100]

function cart() {
  const items = ref([1, 2, 3])
  return { items, total: computed(() => items.value.length), clear: () => (items.value = []) }
}

const libraries = {
  lifetimes: {
    define: (name) => defineShared(cart, { name }),
    read: (use) => use().total.value,
    request(app) {
      const registry = createRegistry()
      return withRegistry(registry, async () => {
        const page = (await renderToString(app.use(registry))) + JSON.stringify(dehydrate(registry))
        registry.dispose()
        return page
      })
    },
  },
  lite: {
    define: () => defineLite(cart),
    read: (use) => use().total.value,
    request: renderToString,
  },
  pinia: {
    define: (name) => defineStore(name, cart),
    read: (use) => use().total,
    async request(app) {
      const pinia = createPinia()
      return (await renderToString(app.use(pinia))) + JSON.stringify(pinia.state.value)
    },
  },
}

const { define, read, request } = libraries[process.argv[3]]
const uses = Array.from({ length: STORES }, (_, index) => define(`cart${index}`))
const Row = {
  props: ['id'],
  setup({ id }) {
    const total = read(uses[id % STORES])
    return () => h('li', total)
  },
}
const root = {
  render: () =>
    h(
      'ul',
      Array.from({ length: ROWS }, (_, id) => h(Row, { id })),
    ),
}

if (!(await request(createSSRApp(root))).includes('<li>3</li>'))
  throw new Error('The page is wrong.')
process.on('message', async () => process.send(await time(() => request(createSSRApp(root)))))
process.send('ready')
