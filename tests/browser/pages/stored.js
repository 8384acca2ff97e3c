// A page whose state the test reads and writes through `window.shop`.
import { del, get, keys, set } from 'idb-keyval'
import { createApp, h, ref } from 'vue'
import { clearLabel, defineShared, resetLabel } from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'

const query = new URLSearchParams(location.search)
const storage = query.has('idb') ? { getItem: get, setItem: set, removeItem: del } : localStorage

const useCart = defineShared(
  () => {
    const cart = ref({ items: [], ...(query.has('next') && { coupons: ['added'] }) })
    return { cart, ...persist('cart', cart) }
  },
  { name: 'cart', labels: ['session'] },
)
const useUser = defineShared(() => ref('guest'), { labels: ['session'] })

const [isOpen, errors] = [ref(true), []]
const Cart = {
  setup() {
    const view = Object.assign(window.shop, useCart())
    return () => h('p', view.ready.value ? `[${view.cart.value.items}]` : 'loading')
  },
}
const app = createApp({
  setup() {
    const user = useUser()
    const isEntry = (key) => !/^vue-lifetimes:(reset:session|reserve)$/.test(key)
    const storedKeys = async () =>
      query.has('idb') ? keys() : Object.keys(localStorage).filter(isEntry)
    window.shop = { user, isOpen, errors, clearLabel, resetLabel, storedKeys, writes: () => writes }
    return () => [h('h1', user.value), isOpen.value && h(Cart)]
  },
})
let writes = 0
const { setItem } = storage
;(query.has('idb') ? storage : Storage.prototype).setItem = function (...args) {
  writes++
  return setItem.apply(this, args)
}
app.config.errorHandler = (error) => errors.push(error.message)
app.use(createPersistence({ storage, syncLabels: ['session'] })).mount('#app')
