import { fileURLToPath } from 'node:url'
import { defineConfig, type DefaultTheme, type MarkdownRenderer } from 'vitepress'

const section = (text: string, pages: Record<string, string>): DefaultTheme.SidebarItem => ({
  text,
  items: Object.entries(pages).map(([page, title]) => ({ text: title, link: `/${page}` })),
})

/** Gives each cell its column's name, which a phone shows in place of the table's head. */
function nameCells(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push('name-cells', ({ tokens }) => {
    let names: string[] = []
    let column = 0
    for (const [index, token] of tokens.entries()) {
      if (token.type === 'table_open') names = []
      if (token.type === 'tr_open') column = 0
      if (token.type === 'th_open')
        names.push(tokens[index + 1]!.children!.map((it) => it.content).join(''))
      if (token.type === 'td_open') token.attrSet('data-column', names[column++]!)
    }
  })
}

/** The changelog is included from the folder above, so its links start with `docs/`. */
function rebaseLinks(markdown: MarkdownRenderer): void {
  const { normalizeLink } = markdown
  markdown.normalizeLink = (url) => normalizeLink(url.replace(/^docs\//, '/'))
}

export default defineConfig({
  title: 'vue-lifetimes',
  description: 'Share any Vue composable.',
  srcExclude: ['examples/**'],
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: { config: (markdown) => markdown.use(nameCells).use(rebaseLinks) },
  vite: {
    resolve: {
      // The demos run the package as it ships.
      alias: {
        'vue-lifetimes': fileURLToPath(new URL('../../dist/lib/index.js', import.meta.url)),
      },
    },
  },
  themeConfig: {
    search: {
      provider: 'local',
      // Every word must match, or the "v" of "v-model" finds each page that says "view".
      options: { miniSearch: { searchOptions: { combineWith: 'AND' } } },
    },
    outline: [2, 3],
    nav: [
      { text: 'Guide', link: '/comparison' },
      { text: 'API', link: '/api' },
    ],
    sidebar: [
      section('Start', {
        comparison: 'Why, and when not',
        'getting-started': 'Five minutes',
        installing: 'Installing',
        lite: 'The lite entry',
        glossary: 'Glossary',
      }),
      section('Guide', {
        lifetimes: 'Lifetimes',
        reset: 'Reset',
        logout: 'Logout',
        pinia: "Pinia's stores",
        navigation: 'Navigation',
        'outside-components': 'Outside components',
        persistence: 'Persistence',
        keys: 'Keys',
        subtrees: 'Subtrees',
        async: 'Async composables',
        waiting: 'Starting late and ending well',
        composables: 'Inside a composable',
        registries: 'Registries',
        typescript: 'TypeScript',
        'options-api': 'Options API',
      }),
      section('Recipes', {
        'recipes/lite-app': 'An app on lite',
        'recipes/login': 'Login and logout',
        'recipes/websocket': 'A WebSocket',
        'recipes/form': 'A form',
        'recipes/dialogs': 'Dialogs outside the app',
        'recipes/persistence': "VueUse's storage",
      }),
      section('Tools', {
        troubleshooting: 'Something is wrong',
        devtools: 'Devtools',
        'devtools-editing': 'Editing state in devtools',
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
        'moving-from-pinia': 'From Pinia',
        moving: 'From VueUse or vue-shared-store',
        'moving-from-vue-use-state-effect': 'From vue-use-state-effect',
      }),
      section('Project', { architecture: 'Architecture', contributing: 'Contributing' }),
    ],
  },
})
