import { createVaporApp, vaporInteropPlugin } from 'vue'
import AccountPage from './AccountPage.vue'
import App from './App.vue'

if (location.search.includes('boundary')) createVaporApp(App).use(vaporInteropPlugin).mount('#app')
else createVaporApp(AccountPage).mount('#app')
