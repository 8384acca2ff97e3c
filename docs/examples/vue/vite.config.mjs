import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'
import vueDevTools from 'vite-plugin-vue-devtools'
import lifetimes from 'vue-lifetimes/vite'

export default defineConfig({
  plugins: [vue(), vueDevTools(), lifetimes()],
  server: { host: '127.0.0.1' },
})
