import { fileURLToPath } from 'node:url'
import { fail } from '../lifetime/errors'
import { mayDefineHandles } from './find-handles'
import { transformHandles } from './transform'

/** The options of the Vite plugin. */
export interface LifetimesOptions {
  /** `false` adds names and source locations alone. Defaults to `true`. */
  hotReload?: boolean
}

/** A Vite plugin. It is typed here, so that the package's types do not need Vite's. */
export interface LifetimesPlugin {
  name: string
  apply: 'serve'
  enforce: 'pre'
  config(): { experimental?: { hmrPartialAccept: boolean } }
  transform(code: string, id: string): { code: string; map: string } | undefined
}

/**
 * In development, gives each handle its variable's name and its source location, and hot-reloads it.
 *
 * @example
 * export default defineConfig({ plugins: [vue(), lifetimes()] })
 */
export function lifetimes(options: LifetimesOptions = {}): LifetimesPlugin {
  const { hotReload = true } = options
  if (typeof hotReload !== 'boolean')
    fail('lifetimes', 'hotReload is invalid', 'Use true or false.', TypeError)
  const runtime = fileURLToPath(new URL('runtime.js', import.meta.url)).replaceAll('\\', '/')
  return {
    name: 'vue-lifetimes',
    apply: 'serve',
    // Before other plugins have moved lines or added imports.
    enforce: 'pre',
    // Without it, an update that a file accepts for its handles still reaches all its importers.
    config: () => (hotReload ? { experimental: { hmrPartialAccept: true } } : {}),
    transform(code, id) {
      const [file = '', query = ''] = id.split('?')
      const isSource = /\.([cm]?[jt]sx?|vue)$/.test(file) && !/\b(vue|raw|url|macro)\b/.test(query)
      if (!isSource || file.includes('/node_modules/') || !mayDefineHandles(code)) return
      return transformHandles(code, file, { runtime, hotReload })
    },
  }
}

export default lifetimes
