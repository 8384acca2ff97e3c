import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const from = (entry, names = '*') => `export ${names} from 'vue-lifetimes${entry}';`
const core = from('', '{ defineShared }')
const withCore = (name) => core + from('', `{ ${name} }`)

/** What is imported, and the most that it may come to, in gzipped bytes: within 1% of its size. */
export const budgets = {
  defineShared: [core, 6510],
  '+ resetLabel': [withCore('resetLabel'), 6860],
  '+ resetAll': [withCore('resetAll'), 0],
  '+ onReset': [withCore('onReset'), 0],
  '+ useStatus': [withCore('useStatus'), 0],
  '+ pauseWhenHidden': [withCore('pauseWhenHidden'), 0],
  '+ createRegistry': [withCore('createRegistry'), 6990],
  '+ useLifetime': [withCore('useLifetime'), 6620],
  '+ useStateEffect': [withCore('useStateEffect'), 6840],
  '+ defineKeyed': [withCore('defineKeyed'), 8410],
  '+ observeMutations': [withCore('observeMutations'), 6560],
  '+ acceptHMRUpdate': [withCore('acceptHMRUpdate'), 6530],
  'all of vue-lifetimes': [from(''), 9680],
  '+ /devtools': [core + from('/devtools'), 6530],
  '+ /shared-store': [core + from('/shared-store'), 7130],
  '+ /ssr': [core + from('/ssr'), 9170],
  '+ /testing': [core + from('/testing'), 7490],
  '+ the Nuxt runtime': [
    `${core}export { connectNuxt } from '../../dist/lib/nuxt/runtime.js'`,
    9810,
  ],
}

/** A minified production bundle of `source`, without Vue. */
export async function bundle(source) {
  const input = resolve('tests/.tmp/size-entry.js')
  mkdirSync(resolve('tests/.tmp'), { recursive: true })
  writeFileSync(input, source)
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"', __VUE_PROD_DEVTOOLS__: 'false' },
    build: {
      write: false,
      target: 'es2022',
      sourcemap: 'hidden',
      rolldownOptions: { input, external: ['vue'], preserveEntrySignatures: 'strict' },
    },
  })
  const [{ code, map }] = output
  return { code, map, bytes: gzipSync(code, { level: 9 }).length }
}
