import { fileURLToPath } from 'node:url'
import {
  addComponent,
  addImports,
  addPluginTemplate,
  addServerPlugin,
  addVitePlugin,
  defineNuxtModule,
} from '@nuxt/kit'
import type { NuxtModule } from '@nuxt/schema'
import { warnOfUnknownOptions } from '../core/warnings/unknown-options'
import { lifetimes } from '../vite/index'
import { addDevtoolsTab } from './devtools-tab'

/** What goes under `lifetimes` in `nuxt.config`. */
export interface ModuleOptions {
  /** Auto-imports the package's functions and `<LabelBoundary>`. Defaults to `true`. */
  autoImports?: boolean
  /** Adds the scope chart and the inspector to the devtools in development. Defaults to `true`. */
  devtools?: boolean
  /** Sends only the handles that have a `hydrate` option to the browser. Defaults to `false`. */
  optIn?: boolean
  /** Keeps scopes from the start of a navigation until its page has mounted. Defaults to `false`. */
  bridgeRoutes?: boolean
  /** Installs `createPersistence`, with `localStorage`, and auto-imports `persist`. */
  persist?: boolean | { prefix?: string; syncLabels?: string[] }
  /** The handles, or Nuxt's keys, whose data is meant to be in Nuxt's own payload despite `hydrate`. */
  allowInPayload?: string[]
}

const autoImports: Record<string, string[]> = {
  'vue-lifetimes': [
    'defineShared',
    'defineKeyed',
    'useStateEffect',
    'clearLabel',
    'resetLabel',
    'resetAll',
    'onReset',
    'useStatus',
    'pauseWhenHidden',
    'createRegistry',
    'useRegistry',
    'useLifetime',
    'useWhile',
    'observeMutations',
    'acceptHMRUpdate',
  ],
  'vue-lifetimes/ssr': ['hydrated'],
}

/** After Nuxt has revived the payload (-30), before the router and users' plugins (-20). */
const PLUGIN_ORDER = -25
const AFTER_ROUTER = -15

/**
 * The Nuxt module: a registry for each request, hydration, auto-imports and devtools.
 *
 * @example
 * export default defineNuxtConfig({ modules: ['vue-lifetimes/nuxt'] })
 */
const lifetimesModule: NuxtModule<ModuleOptions> = defineNuxtModule<ModuleOptions>({
  meta: { name: 'vue-lifetimes', configKey: 'lifetimes', compatibility: { nuxt: '>=3.13.0' } },
  defaults: { autoImports: true, devtools: true, optIn: false, allowInPayload: [] },
  setup(options, nuxt) {
    warnOfUnknownOptions(
      'nuxt.config',
      options,
      {
        autoImports: true,
        devtools: true,
        optIn: true,
        bridgeRoutes: true,
        persist: true,
        allowInPayload: true,
      },
      { taker: 'lifetimes' },
    )
    // Bundled with the app, so that it shares the app's Vue and drops its development text.
    nuxt.options.build.transpile.push('vue-lifetimes')

    const devtools = nuxt.options.dev && !!options.devtools
    addPluginTemplate({
      filename: 'vue-lifetimes.mjs',
      name: 'vue-lifetimes',
      order: PLUGIN_ORDER,
      getContents: () => pluginSource(devtools, options),
    })
    if (options.bridgeRoutes) {
      addPluginTemplate({
        filename: 'vue-lifetimes-routes.client.mjs',
        name: 'vue-lifetimes:routes',
        order: AFTER_ROUTER,
        getContents: () => routesPluginSource,
      })
    }
    addServerPlugin(pathOf('nitro.js'))
    if (nuxt.options.dev) addVitePlugin(lifetimes())
    if (devtools) addDevtoolsTab(nuxt)
    if (options.autoImports) {
      for (const [from, names] of Object.entries(autoImports)) {
        addImports(names.map((name) => ({ name, from })))
      }
      addComponent({ name: 'LabelBoundary', export: 'LabelBoundary', filePath: 'vue-lifetimes' })
      if (options.persist) addImports({ name: 'persist', from: 'vue-lifetimes/persist' })
    }
  },
})

export default lifetimesModule

function pathOf(file: string): string {
  return fileURLToPath(new URL(file, import.meta.url)).replaceAll('\\', '/')
}

function pluginSource(
  devtools: boolean,
  { optIn, allowInPayload, persist }: ModuleOptions,
): string {
  const persistence = `createPersistence(${JSON.stringify(persist === true ? {} : persist)})`
  const settings = JSON.stringify({ optIn: !!optIn, allowInPayload })
  return `import { defineNuxtPlugin } from '#app/nuxt'
import { clearNuxtData } from '#app/composables/asyncData'
import { PageRouteSymbol } from '#app/components/injections'
import { connectNuxt, serveRequest } from ${JSON.stringify(pathOf('runtime.js'))}
${devtools ? "import { devtools } from 'vue-lifetimes/devtools'" : ''}
${persist ? "import { createPersistence } from 'vue-lifetimes/persist'" : ''}

export default defineNuxtPlugin({
  name: 'vue-lifetimes',
  setup(nuxtApp) {
    const registry = connectNuxt(nuxtApp, { clearNuxtData, PageRouteSymbol })
    if (import.meta.server) serveRequest(nuxtApp, registry, { ...${settings}, dev: import.meta.dev })
    ${persist ? `if (import.meta.client) nuxtApp.vueApp.use(${persistence})` : ''}
    ${devtools ? 'devtools.install(nuxtApp.vueApp)' : ''}
  },
})
`
}

// An app without pages has a stand-in for the router, and no page to wait for.
const routesPluginSource = `import { defineNuxtPlugin } from '#app/nuxt'
import { bridgeRoutes } from 'vue-lifetimes'

export default defineNuxtPlugin({
  name: 'vue-lifetimes:routes',
  setup({ vueApp }) {
    const router = vueApp.config.globalProperties.$router
    if (router?.options?.history) vueApp.use(bridgeRoutes(router))
  },
})
`
