import { fileURLToPath } from 'node:url'
import { defineConfig, type DefaultTheme } from 'vitepress'

const section = (text: string, pages: Record<string, string>): DefaultTheme.SidebarItem => ({
  text,
  items: Object.entries(pages).map(([page, title]) => ({ text: title, link: `/${page}` })),
})

export default defineConfig({
  title: 'vue-lifetimes',
  description: 'Share any Vue composable.',
  srcExclude: ['examples/**'],
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  vite: {
    resolve: {
      // The demos run the package as it ships.
      alias: {
        'vue-lifetimes': fileURLToPath(new URL('../../dist/lib/index.js', import.meta.url)),
      },
    },
  },
  themeConfig: {
    search: { provider: 'local' },
    nav: [
      { text: 'Guide', link: '/getting-started' },
      { text: 'API', link: '/api' },
    ],
    sidebar: [
      section('Start', {
        'getting-started': 'Five minutes',
        installing: 'Installing',
        lite: 'The lite entry',
        glossary: 'Glossary',
      }),
      section('Guide', {
        lifetimes: 'Lifetimes',
        reset: 'Reset',
        navigation: 'Navigation',
        'outside-components': 'Outside components',
        persistence: 'Persistence',
        keys: 'Keys',
        subtrees: 'Subtrees',
        async: 'Async composables',
        composables: 'Inside a composable',
        registries: 'Registries',
        typescript: 'TypeScript',
        'options-api': 'Options API',
      }),
      section('Recipes', {
        'recipes/login': 'Login and logout',
        'recipes/websocket': 'A WebSocket',
        'recipes/form': 'A form',
        'recipes/dialogs': 'Dialogs outside the app',
        'recipes/persistence': "VueUse's storage",
      }),
      section('Tools', {
        troubleshooting: 'Something is wrong',
        devtools: 'Devtools',
        'hot-reload': 'Vite plugin and hot reload',
        testing: 'Testing',
      }),
      section('Servers', { nuxt: 'Nuxt', ssr: 'Server rendering', hydration: 'Hydration' }),
      section('Reference', {
        api: 'API',
        errors: 'Errors',
        details: 'Details',
        limits: 'Limits',
        'stored-format': 'Stored format',
        figures: 'Figures',
        changelog: 'Changelog',
      }),
      section('Moving', {
        comparison: 'Comparison',
        'moving-from-pinia': 'From Pinia',
        moving: 'From VueUse or vue-shared-store',
        'moving-from-vue-use-state-effect': 'From vue-use-state-effect',
      }),
      section('Project', { architecture: 'Architecture', contributing: 'Contributing' }),
    ],
  },
})
