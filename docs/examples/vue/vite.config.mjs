import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'
import vueDevTools from 'vite-plugin-vue-devtools'
import lifetimes from 'vue-lifetimes/vite'
import { backend } from './server/backend.mjs'
import { manual } from './server/manual.mjs'

export default defineConfig({
  plugins: [vue(), vueDevTools(), lifetimes({ devtools: true }), backend(), manual()],
  server: { host: '127.0.0.1' },
})
