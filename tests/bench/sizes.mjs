import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const from = (entry, names = '*') => `export ${names} from 'vue-lifetimes${entry}';`
const core = from('', '{ defineShared }')
const withCore = (name) => core + from('', `{ ${name} }`)

/** What is imported, and the most that it may come to, in gzipped bytes: within 1% of its size. */
export const budgets = {
  defineShared: [core, 11380],
  '+ resetLabel': [withCore('resetLabel'), 11700],
  '+ clearLabel': [withCore('clearLabel'), 1],
  '+ bridgeRoutes': [withCore('bridgeRoutes'), 1],
  '+ resetAll': [withCore('resetAll'), 11810],
  '+ onReset': [withCore('onReset'), 11700],
  '+ useStatus': [withCore('useStatus'), 11560],
  '+ pauseWhenHidden': [withCore('pauseWhenHidden'), 11940],
  '+ createRegistry': [withCore('createRegistry'), 12130],
  '+ useLifetime': [withCore('useLifetime'), 11500],
  '+ useStateEffect': [withCore('useStateEffect'), 11910],
  '+ defineKeyed': [withCore('defineKeyed'), 14630],
  '+ observeMutations': [withCore('observeMutations'), 11440],
  '+ acceptHMRUpdate': [withCore('acceptHMRUpdate'), 11410],
  'all of vue-lifetimes': [from(''), 16840],
  '+ /devtools': [core + from('/devtools'), 11400],
  '+ /shared-store': [core + from('/shared-store'), 12400],
  '+ /persist': [core + from('/persist'), 1],
  '+ /ssr': [core + from('/ssr'), 16500],
  '+ /testing': [core + from('/testing'), 12670],
  '+ the Nuxt runtime': [
    `${core}export { connectNuxt } from '../../dist/lib/nuxt/runtime.js'`,
    15640,
  ],
}

/** A minified production bundle of `source`, without Vue and devalue. */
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
      rolldownOptions: { input, external: ['vue', 'devalue'], preserveEntrySignatures: 'strict' },
    },
  })
  const [{ code, map }] = output
  return { code, map, bytes: gzipSync(code, { level: 9 }).length }
}
