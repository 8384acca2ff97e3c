import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const from = (entry, names = '*') => `export ${names} from 'vue-lifetimes${entry}';`
const core = from('', '{ defineShared }')
const lite = (names) => from('/lite', `{ ${names} }`)
const withCore = (name) => core + from('', `{ ${name} }`)

/** What is imported, its budget in gzipped bytes, which is within 1% of its size, and what is left out. */
export const budgets = {
  "lite's defineShared": [lite('defineShared'), 3120],
  'a lite app': [lite('defineShared, defineKeyed, clearLabel, LabelBoundary'), 6090],
  'a Pinia app': [lite('clearLabel, LabelBoundary') + from('/pinia'), 3000],
  'vue-lifetimes/lite': [from('/lite'), 6490],
  defineShared: [core, 11100],
  '+ resetLabel': [withCore('resetLabel'), 11900],
  '+ clearLabel': [withCore('clearLabel'), 18780],
  '+ LabelBoundary': [withCore('LabelBoundary'), 11630],
  '+ bridgeRoutes': [withCore('bridgeRoutes'), 12790],
  '+ resetAll': [withCore('resetAll'), 12040],
  '+ onReset': [withCore('onReset'), 11540],
  '+ useStatus': [withCore('useStatus'), 11320],
  '+ pauseWhenHidden': [withCore('pauseWhenHidden'), 11750],
  '+ createRegistry': [withCore('createRegistry'), 11880],
  '+ useLifetime': [withCore('useLifetime'), 11360],
  '+ useWhile': [withCore('useWhile'), 11280],
  '+ useStateEffect': [withCore('useStateEffect'), 11660],
  '+ defineKeyed': [withCore('defineKeyed'), 15460],
  '+ observeMutations': [withCore('observeMutations'), 11180],
  '+ acceptHMRUpdate': [withCore('acceptHMRUpdate'), 11140],
  'all of vue-lifetimes': [from(''), 27050],
  '+ /devtools': [core + from('/devtools'), 11120],
  '+ /shared-store': [core + from('/shared-store'), 12180],
  '+ /pinia': [core + from('/pinia'), 11830],
  '+ /persist': [core + from('/persist'), 32850],
  '+ /ssr': [core + from('/ssr'), 18420],
  '+ /testing': [core + from('/testing'), 17430],
  '+ the Nuxt runtime': [
    `${core}export { connectNuxt } from '../../dist/lib/nuxt/runtime.js'`,
    16210,
  ],
  'an ordinary app, with devalue': [
    from('', '{ defineShared, defineKeyed, clearLabel, bridgeRoutes }') + from('/persist'),
    40950,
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
