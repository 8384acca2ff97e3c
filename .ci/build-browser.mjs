// Bundles the built package into single files, for an import map and for a script tag.
import { resolve } from 'node:path'
import { build } from 'vite'
import { HELPERS } from './import-rules.mjs'

const from = (path) => JSON.stringify(resolve('dist', path))

const library = `export * from ${from('lib/index.js')}
export * from ${from('lib/shared-store/index.js')}
export { hydrate, hydrated } from ${from('lib/ssr/index.js')}`
const lite = `export * from ${from('lib/lite/index.js')}`
const devtools = `export * from ${from('devtools/index.js')}`

async function bundle(file, globalName, source, isProduction) {
  const entry = resolve('dist/entry.js')
  const suffix = (format) =>
    `${format === 'es' ? 'esm-browser' : 'global'}${isProduction ? '.prod' : ''}`
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    define: { 'process.env.NODE_ENV': isProduction ? '"production"' : '"development"' },
    plugins: [
      {
        enforce: 'pre',
        resolveId(id, importer) {
          // The devtools use whichever build of the library the page has.
          const isHelper = HELPERS.some((it) => id.endsWith(`${it}.js`))
          if (id.includes('/lib/') && !isHelper && importer?.includes('/dist/devtools/')) {
            return { id: 'vue-lifetimes', external: true }
          }
          return id === entry ? id : null
        },
        load: (id) => (id === entry ? source : null),
      },
    ],
    build: {
      emptyOutDir: false,
      target: 'es2022',
      minify: false,
      lib: {
        entry,
        formats: ['es', 'iife'],
        name: globalName,
        fileName: (format) => `${file}.${suffix(format)}.js`,
      },
      rolldownOptions: {
        external: ['vue'],
        output: { minify: isProduction, globals: { vue: 'Vue', 'vue-lifetimes': 'VueLifetimes' } },
      },
    },
  })
}

for (const isProduction of [false, true]) {
  await bundle('vue-lifetimes', 'VueLifetimes', library, isProduction)
  await bundle('vue-lifetimes-lite', 'VueLifetimesLite', lite, isProduction)
}
await bundle('vue-lifetimes-devtools', 'VueLifetimesDevtools', devtools, false)
