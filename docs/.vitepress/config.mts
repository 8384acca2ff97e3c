import { fileURLToPath } from 'node:url'
import { defineConfig, type DefaultTheme } from 'vitepress'
import { adaptPictures, keepNumbersWhole, nameCells, rebaseLinks } from './markdown'
import { writeDemos } from './samples'

const section = (text: string, pages: Record<string, string>): DefaultTheme.SidebarItem => ({
  text,
  items: Object.entries(pages).map(([page, title]) => ({ text: title, link: `/${page}` })),
})

const built = (file: string): string =>
  fileURLToPath(new URL(`../../dist/lib/${file}`, import.meta.url))

writeDemos(fileURLToPath(new URL('..', import.meta.url)))

export default defineConfig({
  title: 'vue-lifetimes',
  description: 'Share any Vue composable.',
  srcExclude: ['examples/**'],
  head: [['link', { rel: 'icon', type: 'image/svg+xml', href: '/mark.svg' }]],
  markdown: {
    config: (markdown) =>
      markdown.use(nameCells).use(keepNumbersWhole).use(rebaseLinks).use(adaptPictures),
  },
  vite: {
    resolve: {
      // The demos run the package as it ships.
      alias: { 'vue-lifetimes/lite': built('lite/index.js') },
    },
  },
  themeConfig: {
    search: {
      provider: 'local',
      options: {
        miniSearch: {
          searchOptions: {
            // Every word must match, or the "v" of "v-model" finds each page that says "view".
            combineWith: 'AND',
            // A page about a subject comes before a section of another page that mentions it.
            boostDocument: (_id, _term, section) => ((section?.titles as string[]).length ? 1 : 2),
          },
        },
      },
    },
    outline: [2, 3],
    logo: '/mark.svg',
    nav: [
      { text: 'Get started', link: '/getting-started' },
      { text: 'The full entry', link: '/lite' },
      { text: 'API', link: '/api' },
    ],
    sidebar: [
      section('A browser app', {
        'getting-started': 'Five minutes',
        lifetimes: 'Lifetimes',
        keys: 'Keys',
        async: 'Async composables',
        reset: 'Reset',
        logout: 'Logout',
        devtools: 'Devtools',
        testing: 'Testing',
      }),
      section('What the full entry adds', {
        lite: 'Lite or full',
        persistence: 'Persistence',
        navigation: 'Navigation',
        subtrees: 'Subtrees',
        cascades: 'Cascades and resetAll',
        status: 'Loading and errors',
        pausing: 'Pausing',
        plugins: 'Plugins',
        registries: 'Registries',
        'hot-reload': 'Hot reload',
        nuxt: 'Nuxt',
        ssr: 'Server rendering',
        hydration: 'Hydration',
      }),
      section('Recipes', {
        pinia: 'Keep Pinia, and fix your logout',
        'recipes/lite-app': 'An app on lite',
        'recipes/cached-data': 'Cached data by key',
        'recipes/login': 'Login and logout',
        'recipes/websocket': 'A WebSocket',
        'recipes/form': 'A form',
        'recipes/dialogs': 'Dialogs outside the app',
        'recipes/persistence': "VueUse's storage",
      }),
      section('When you need it', {
        installing: 'Installing',
        waiting: 'Starting late and ending well',
        'outside-components': 'Outside components',
        composables: 'Inside a composable',
        'after-a-reset': 'After a reset',
        'devtools-editing': 'Editing state in devtools',
        typescript: 'TypeScript',
        'options-api': 'Options API',
      }),
      section('Reference', {
        api: 'API',
        glossary: 'Glossary',
        troubleshooting: 'Something is wrong',
        errors: 'Errors',
        limits: 'Limits',
        details: 'Details',
        'devtools-reference': 'Devtools reference',
        'stored-format': 'Stored format',
        figures: 'Figures',
        changelog: 'Changelog',
      }),
      section('Moving', {
        comparison: 'Why, and when not',
        'moving-from-pinia': 'From Pinia',
        moving: 'From VueUse or vue-shared-store',
        'moving-from-vue-use-state-effect': 'From vue-use-state-effect',
      }),
      section('Project', { architecture: 'Architecture', contributing: 'Contributing' }),
    ],
  },
})
