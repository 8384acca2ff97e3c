// The Rollup plugins of rollup.config.mjs.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { rollup } from 'rollup'
import { build } from 'vite'
import { renderManual } from './build-manual.mjs'

/** Mounting replaces it. */
const WITHOUT_SCRIPTS = `<p class="empty">The scope chart cannot run here, because its scripts are
blocked, as they are in the browser extension. Open the <b>Lifetimes</b> inspector and press
<b>Open the chart in the page</b>, above its tree. For a button that is always in the page, write
<code>app.use(devtools, { panel: true })</code>. The page's Content Security Policy must allow inline
scripts.</p>`

/** The devtools tab, with its own Vue, as one page. */
async function bundleTab() {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [vue({ features: { optionsAPI: false } })],
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      // Vite would rewrite `light-dark()` for older browsers.
      cssTarget: 'esnext',
      lib: {
        entry: 'devtools/tab/app/main.ts',
        formats: ['iife'],
        name: 'tab',
        cssFileName: 'tab',
      },
    },
  })
  const script = output.find((it) => it.type === 'chunk').code.replaceAll('</script', '<\\/script')
  const style = output.find((it) => it.type === 'asset').source
  const licences = ['vue', '@dagrejs/dagre'].map(
    (name) => `${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
  )
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Scope chart</title>
<!-- This page includes:\n\n${licences.join('\n')} -->
<style>${style}</style><div id="app">${WITHOUT_SCRIPTS}</div>
<template id="manual">${await renderManual()}</template><script>${script}</script>`
}

/** Puts the tab into the devtools entry, and beside it as a file for the Nuxt module. */
export function devtoolsTab() {
  let html
  return {
    name: 'devtools-tab',
    async buildStart() {
      html = await bundleTab()
      this.emitFile({ type: 'asset', fileName: 'devtools/tab.html', source: html })
    },
    transform: (_, id) =>
      id === resolve('devtools/tab/html.ts')
        ? `export const tabHtml = ${JSON.stringify(html)}`
        : null,
  }
}

export const commonJsBackend = () => ({
  name: 'commonjs-backend',
  renderChunk: (_, { fileName }) =>
    fileName === 'devtools/backend.cjs' ? readFileSync('devtools/backend.cjs', 'utf8') : null,
})

/** devalue is an ES module, which Jest and an older Node cannot require. They get a copy. */
export const commonJsDevalue = () => ({
  name: 'commonjs-devalue',
  async buildStart() {
    const bundle = await rollup({ input: 'node_modules/devalue/index.js' })
    const banner = `/*\n${readFileSync('node_modules/devalue/LICENSE', 'utf8')}*/`
    const { output } = await bundle.generate({ format: 'cjs', banner })
    this.emitFile({ type: 'asset', fileName: 'lib/persist/devalue.cjs', source: output[0].code })
  },
  renderChunk: (code) => code.replace("require('devalue')", "require('./devalue.cjs')"),
})

const MODE = resolve('lib/mode.js')

/**
 * Lets the modules run unbundled in a browser, which has no `process`, as a production build.
 * It also spares a production server the reads of `process.env`, which are slow in Node.
 * A bundler still folds each condition away.
 */
export const withoutProcess = () => ({
  name: 'without-process',
  resolveId: (id) => (id === MODE ? id : null),
  load: (id) =>
    id === MODE
      ? `export const startedInDev = /* @__PURE__ */ (() => {
  try {
    return process.env.NODE_ENV !== 'production'
  } catch {
    return false
  }
})()`
      : null,
  transform(code, id) {
    if (!id.startsWith(resolve('lib')) || id === MODE || !code.includes('process.env')) return null
    const guarded = code
      .replaceAll("process.env.NODE_ENV !== 'production'", '(startedInDev && $& ? true : false)')
      .replaceAll("process.env.NODE_ENV === 'production'", '(!startedInDev || $&)')
    return `import { startedInDev } from ${JSON.stringify(MODE)};${guarded}`
  },
})
