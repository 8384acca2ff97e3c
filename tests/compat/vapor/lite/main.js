import { createVaporApp } from 'vue'
import App from './App.vue'

createVaporApp(App).provide('from', 'app').mount('#app')
