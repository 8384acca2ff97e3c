import { createVaporApp, createVaporSSRApp } from 'vue'
import { createPersistence } from 'vue-lifetimes/persist'
import App from './App.vue'

const hydrates = location.search.includes('hydrate')
// Vue warns of a container that it has to empty.
if (!hydrates) document.querySelector('#app').replaceChildren()
const create = hydrates ? createVaporSSRApp : createVaporApp
create(App).use(createPersistence()).mount('#app')
