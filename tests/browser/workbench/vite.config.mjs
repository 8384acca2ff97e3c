import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'
import vueDevTools from 'vite-plugin-vue-devtools'
import lifetimes from 'vue-lifetimes/vite'
import { backend } from './backend.mjs'

export default defineConfig({
  plugins: [vue(), vueDevTools(), lifetimes({ devtools: true }), backend()],
  server: { host: '127.0.0.1' },
})
