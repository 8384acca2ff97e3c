// An app laid out as create-vue does, with four planted bugs and one line for the devtools.
export const MARKUP = '<img class="injected" src="data:,">'

const store = (
  name: string,
  body: string,
  options = '{}',
  imports = '',
) => `import { ref } from 'vue'
  import { defineShared } from 'vue-lifetimes'
  ${imports}
  export const ${name} = defineShared(() => { ${body} }, ${options})`

export const buggyShop = {
  'package.json': '{ "private": true, "type": "module" }',
  'index.html': `<!doctype html><link rel="icon" href="data:,"><div id="app"></div>
    <script type="module" src="/src/main.ts"></script>`,
  'vite.config.mts': `import { fileURLToPath, URL } from 'node:url'
    import vue from '@vitejs/plugin-vue'
    import { defineConfig } from 'vite'
    import lifetimes from 'vue-lifetimes/vite'
    export default defineConfig({
      plugins: [vue(), lifetimes({ devtools: true })],
      resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
      server: { host: '127.0.0.1', port: Number(process.env.PORT) },
    })`,
  'src/main.ts': `import { createApp } from 'vue'
    import App from './App.vue'
    import router from './router'
    const app = createApp(App)
    app.use(router)
    app.mount('#app')`,
  'src/router/index.ts': `import { createRouter, createWebHistory } from 'vue-router'
    import HomeView from '../views/HomeView.vue'
    import FormView from '../views/FormView.vue'
    const routes = [{ path: '/', component: HomeView }, { path: '/form', component: FormView }]
    export default createRouter({ history: createWebHistory(), routes })`,
  'src/stores/theme.ts': store('useTheme', "return ref('light')"),
  'src/stores/user.ts': store(
    'useUser',
    "const name = ref('Guest'); return { name, logIn() { name.value = 'Ada' } }",
    "{ labels: ['session'] }",
  ),
  // It lacks the label.
  'src/stores/cart.ts': store(
    'useCart',
    'useUser(); const items = ref([]); return { items, add(name) { items.value.push({ name, price: 3 }) } }',
    '{}',
    "import { useUser } from './user'",
  ),
  'src/stores/ticker.ts': store('useTicker', 'return ref(0)'),
  // It ends with its page.
  'src/stores/form.ts': store('useForm', "return { address: ref('') }"),
  'src/App.vue': `<script setup lang="ts">
    import { clearLabel } from 'vue-lifetimes'
    import { useCart } from '@/stores/cart'
    import { useTheme } from '@/stores/theme'
    import { useUser } from '@/stores/user'
    useTheme()
    const { name, logIn } = useUser()
    const { items, add } = useCart()
    </script><template>
    <RouterLink to="/">Home</RouterLink> <RouterLink to="/form">Form</RouterLink>
    <button @click="logIn()">Log in</button> <button @click="add('tea')">Add tea</button>
    <button @click="clearLabel('session')">Log out</button>
    <p>{{ name }}: {{ items.map((it) => it.price).join() }}</p><RouterView /></template>`,
  // It never releases its lease, and writes to the cart directly.
  'src/views/HomeView.vue': `<script setup lang="ts">
    import { useCart } from '@/stores/cart'
    import { useTicker } from '@/stores/ticker'
    const { items } = useCart()
    function watchPrices() { useTicker.acquire() }
    </script><template><button @click="watchPrices">Watch prices</button>
    <button @click="items[0].price = 0">Discount</button></template>`,
  'src/views/FormView.vue': `<script setup lang="ts">
    import { useForm } from '@/stores/form'
    const { address } = useForm()
    </script><template><input v-model="address" aria-label="Address" /></template>`,
}
