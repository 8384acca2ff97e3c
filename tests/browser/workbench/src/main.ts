import { createApp } from 'vue'
import { bridgeRoutes } from 'vue-lifetimes'
import { createPersistence } from 'vue-lifetimes/persist'
import App from './App.vue'
import { leaveGuardedPage, router } from './router'
import './style.css'

createApp(App)
  .use(createPersistence({ syncLabels: ['session'], onRemoteClear: leaveGuardedPage }))
  .use(router)
  .use(bridgeRoutes(router))
  .mount('#app')
