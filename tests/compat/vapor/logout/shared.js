import { ref } from 'vue'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'

const { clearLabel, defineKeyed, defineShared } = location.search.includes('lite') ? lite : full
const options = { labels: ['session'] }
let cookie = 'Ada'

window.startedKeys = []
window.switchTo = (user) => clearLabel('session', () => (cookie = user))

export const useSession = defineShared(() => ({ user: ref(cookie) }), options)
export const useOrders = defineKeyed((user) => {
  window.startedKeys.push(user)
  return { orders: ref(`Orders of ${user}`) }
}, options)
