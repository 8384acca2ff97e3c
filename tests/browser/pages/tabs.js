// An app with a login, which the test drives through `window.shop`. The query has its options.
import { createApp, h, onBeforeUnmount, ref } from 'vue'
import {
  clearLabel,
  defineKeyed,
  defineShared,
  LabelBoundary,
  onReset,
  useLifetime,
} from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'

const query = new URLSearchParams(location.search)
const session = { labels: ['session'] }
const shop = { starts: [], remoteClears: [], errors: [], isRestored: false }

function stored(key, initial, options) {
  const state = ref(initial)
  persist(key, state, options)
  return state
}

const useUser = defineShared(() => {
  const user = stored('user', '')
  shop.starts.push(user.value)
  return user
}, session)
const useToken = defineShared(() => stored('token', '', { storage: sessionStorage }), session)
const useThread = defineKeyed(() => stored('thread', ''), { ...session, destroy: false })
// A boundary takes the cart's last consumer away before any cascade, so there it needs the label.
const cartOptions = query.has('boundary') ? session : {}
const useCart = defineShared(() => {
  onReset(useUser(), useLifetime().reset)
  return stored('cart', [])
}, cartOptions)
const useNotes = defineShared(() =>
  stored('notes', [], { version: Number(query.get('version')), migrate: (old) => old }),
)
const useOrders = defineShared(() => {
  const orders = stored('orders', '')
  fetch('/orders').then(async (response) => (orders.value = await response.text()))
  return orders
}, session)

const Page = {
  setup() {
    const [user, orders] = [useUser(), query.has('orders') ? useOrders() : ref('')]
    Object.assign(shop, { user, token: useToken(), cart: useCart(), notes: useNotes() })
    return () => h('p', `[${user.value}] [${orders.value}]`)
  },
}
const Editor = {
  setup() {
    const [letter, typed] = [useThread('letter'), ref('')]
    // As a page does that saves its draft when it leaves, and when a slow answer comes.
    const save = () => (letter.value = typed.value)
    onBeforeUnmount(save)
    shop.type = (text) => ((typed.value = text), (shop.saveLate = save))
    return () => h('p', `[${typed.value}] [${letter.value}]`)
  },
}
const slots = { default: () => [h(Page), h(Editor)], fallback: () => 'One moment' }
const Bounded = () => h(LabelBoundary, { label: 'session' }, slots)

const app = createApp(query.has('boundary') ? Bounded : Page)
app.config.errorHandler = (error) => shop.errors.push(error.message)
const onRemoteClear = (label) => void shop.remoteClears.push(label)
app.use(createPersistence({ syncLabels: ['session'], onRemoteClear })).mount('#app')

addEventListener('pageshow', (event) => (shop.isRestored = event.persisted))
window.shop = Object.assign(shop, {
  useThread,
  logOut: (meanwhile) => clearLabel('session', meanwhile),
  logIn(name) {
    shop.user.value = shop.token.value = name
    shop.cart.value.push(name)
  },
  shown: () => [shop.user.value, shop.token.value, ...shop.cart.value].filter(Boolean).join(),
  stored: (name) =>
    [localStorage, sessionStorage].flatMap(Object.values).filter((it) => it.includes(name)).length,
})
