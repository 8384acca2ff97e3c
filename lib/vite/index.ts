import { fileURLToPath } from 'node:url'
import { refuse } from '../core/lifetime/errors'
import { warnOfUnknownOptions } from '../core/warnings/unknown-options'
import { DEVTOOLS_ENTRY, transformFile } from './transform'

/** The options of the Vite plugin. */
export interface LifetimesOptions {
  /** `false` adds names and source locations alone. Defaults to `true`. */
  hotReload?: boolean
  /** Adds the devtools to each app, and their panel to the page. Defaults to `false`. */
  devtools?: boolean
}

/** A Vite plugin. It is typed here, so that the package's types do not need Vite's. */
export interface LifetimesPlugin {
  name: string
  apply: 'serve'
  enforce: 'pre'
  config(config?: { plugins?: unknown[]; optimizeDeps?: { exclude?: string[] } }): {
    experimental?: { hmrPartialAccept: boolean }
    optimizeDeps?: { include: string[] }
  }
  resolveId(id: string): Promise<{ id: string } | null> | undefined
  transform(
    code: string,
    id: string,
    options?: { ssr?: boolean },
  ): { code: string; map: string } | undefined
}

/** What Vite gives a hook as `this`. */
interface Resolver {
  resolve(id: string, importer: undefined, options: object): Promise<{ id: string } | null>
}

const isVitest = (plugin: unknown): boolean =>
  Array.isArray(plugin)
    ? plugin.some(isVitest)
    : /^vitest(:|$)/.test((plugin as { name?: string } | undefined)?.name ?? '')

/**
 * In development, gives each handle its variable's name and its source location, and hot-reloads it.
 *
 * @example
 * export default defineConfig({ plugins: [vue(), lifetimes({ devtools: true })] })
 */
export function lifetimes(options: LifetimesOptions = {}): LifetimesPlugin {
  warnOfUnknownOptions('lifetimes', options, { hotReload: true, devtools: true })
  const { hotReload = true, devtools = false } = options
  for (const [name, value] of Object.entries({ hotReload, devtools })) {
    if (typeof value !== 'boolean') refuse('lifetimes', `${name} is invalid`, 'Use true or false.')
  }
  let addsDevtools = devtools
  const runtime = fileURLToPath(new URL('runtime.js', import.meta.url)).replaceAll('\\', '/')
  return {
    name: 'vue-lifetimes',
    apply: 'serve',
    // Before other plugins have moved lines or added imports.
    enforce: 'pre',
    config({ plugins, optimizeDeps } = {}) {
      addsDevtools = devtools && !isVitest(plugins)
      const isPrebundled =
        runtime.includes('/node_modules/') && !optimizeDeps?.exclude?.includes('vue-lifetimes')
      // A linked or excluded package is served file by file, and only its dependency is bundled.
      const bundled = isPrebundled ? DEVTOOLS_ENTRY : 'vue-lifetimes > @vue/devtools-api'
      return {
        // Without it, an update that a file accepts for its handles still reaches all its importers.
        ...(hotReload && { experimental: { hmrPartialAccept: true } }),
        // Vite's scan misses an added import, and would reload the page on meeting it.
        ...(addsDevtools && { optimizeDeps: { include: [bundled] } }),
      }
    },
    // From the project's root: a workspace package that makes an app need not depend on this one.
    resolveId(this: Resolver, id) {
      if (addsDevtools && id === DEVTOOLS_ENTRY)
        return this.resolve(id, undefined, { skipSelf: true })
    },
    transform(code, id, { ssr } = {}) {
      const [file = '', query = ''] = id.split('?')
      const isSource = /\.([cm]?[jt]sx?|vue)$/.test(file) && !/\b(vue|raw|url|macro)\b/.test(query)
      const isInlineScript = /\bhtml-proxy\b.*\.js$/.test(query)
      if (!(isSource || isInlineScript) || file.includes('/node_modules/')) return
      return transformFile(code, file, { runtime, hotReload, devtools: addsDevtools && !ssr })
    },
  }
}

export default lifetimes
