import { createApp } from 'vue'
import { bridgeRoutes } from 'vue-lifetimes'
import { createPersistence } from 'vue-lifetimes/persist'
import App from './App.vue'
import { router } from './router'
import './style.css'

const persistence = createPersistence({
  syncLabels: ['session'],
  onRemoteClear: () => router.push('/login'),
})

createApp(App).use(persistence).use(router).use(bridgeRoutes(router)).mount('#app')
