import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const from = (entry, names = '*') => `export ${names} from 'vue-lifetimes${entry}';`
const core = from('', '{ defineShared }')
const withCore = (name) => core + from('', `{ ${name} }`)

/** What is imported, its budget in gzipped bytes, which is within 1% of its size, and what is left out. */
export const budgets = {
  'vue-lifetimes/lite': [from('/lite'), 2000],
  defineShared: [core, 10800],
  '+ resetLabel': [withCore('resetLabel'), 11270],
  '+ clearLabel': [withCore('clearLabel'), 12610],
  '+ bridgeRoutes': [withCore('bridgeRoutes'), 11720],
  '+ resetAll': [withCore('resetAll'), 11370],
  '+ onReset': [withCore('onReset'), 11120],
  '+ useStatus': [withCore('useStatus'), 11010],
  '+ pauseWhenHidden': [withCore('pauseWhenHidden'), 11350],
  '+ createRegistry': [withCore('createRegistry'), 11570],
  '+ useLifetime': [withCore('useLifetime'), 10930],
  '+ useStateEffect': [withCore('useStateEffect'), 11330],
  '+ defineKeyed': [withCore('defineKeyed'), 14110],
  '+ observeMutations': [withCore('observeMutations'), 10870],
  '+ acceptHMRUpdate': [withCore('acceptHMRUpdate'), 10820],
  'all of vue-lifetimes': [from(''), 18670],
  '+ /devtools': [core + from('/devtools'), 10820],
  '+ /shared-store': [core + from('/shared-store'), 11820],
  '+ /persist': [core + from('/persist'), 16810],
  '+ /ssr': [core + from('/ssr'), 17560],
  '+ /testing': [core + from('/testing'), 13510],
  '+ the Nuxt runtime': [
    `${core}export { connectNuxt } from '../../dist/lib/nuxt/runtime.js'`,
    15510,
  ],
  'an ordinary app, with devalue': [
    from('', '{ defineShared, defineKeyed, clearLabel, bridgeRoutes }') + from('/persist'),
    30000,
    ['vue'],
  ],
}

/** A minified production bundle of `source`. */
export async function bundle(source, external = ['vue', 'devalue']) {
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
      rolldownOptions: { input, external, preserveEntrySignatures: 'strict' },
    },
  })
  const [{ code, map }] = output
  return { code, map, bytes: gzipSync(code, { level: 9 }).length }
}
