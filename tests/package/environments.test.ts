// The packed package, where there is no bundler, and under webpack and Jest.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { preview } from 'vite'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { packedPackage } from '../support/installs'
import { pagePanel } from '../support/panel'
import { run } from '../support/processes'
import { writeFiles } from '../support/vite'

const packed = packedPackage()
let browser
beforeAll(async () => void (browser = await launch()))
afterAll(() => browser.close())

/** Serves a folder's files as they are, and gives what a page of it shows. */
async function textOf(root: string, html: string) {
  writeFiles(root, {
    'index.html': `<meta charset="utf-8"><link rel="icon" href="data:,"><div id="app"></div>${html}`,
  })
  const server = await preview({
    root,
    configFile: false,
    logLevel: 'silent',
    build: { outDir: '.' },
    preview: { host: '127.0.0.1', port: 0 },
  })
  try {
    const { page, problems } = await newPage(browser)
    await page.goto(server.resolvedUrls!.local[0], { waitUntil: 'networkidle' })
    expect(problems).toEqual([])
    const { button, chart } = pagePanel(page)
    if (!(await button.count())) return await page.locator('#app').innerText()
    await button.click()
    await chart.locator('.name').first().waitFor()
    return `${await page.locator('#app').innerText()}, charted`
  } finally {
    await server.close()
  }
}

describe('without a bundler', () => {
  const program = `
    const useCount = L.defineShared(() => Vue.ref(1), { labels: ['a'] })
    const useRow = L.defineKeyed((id) => Vue.ref(id))
    const useOld = L.useStateEffect(() => ({ n: 3 }))
    let mode
    try { L.resetLabel(1) } catch (error) { mode = error.message.includes('Pass one label') ? 'development' : 'production' }
    useCount.acquire().value.value = 9
    L.resetLabel('a')
    const app = Vue.createApp({
      setup: () => [useCount(), useRow.provide(2).value].reduce((a, b) => () => [a.value, b.value, useOld().state.n, mode].join()),
    })
    if (window.D) app.use(D.devtools, { panel: true })
    app.mount('#app')`
  const shownIn = (mode: string) => `1,2,3,${mode}${mode === 'development' ? ', charted' : ''}`
  const at = (path: string) => `/node_modules/vue-lifetimes/${path}`
  let folder: string
  beforeAll(async () => void (folder = await packed.project('plain', packed.tarball)))

  it.each([
    ['dist/vue-lifetimes.esm-browser.js', 'development'],
    ['dist/vue-lifetimes.esm-browser.prod.js', 'production'],
    ['dist/lib/index.js', 'production'],
  ])('an import map to %s runs in %s', async (path, mode) => {
    const imports = { vue: '/node_modules/vue/dist/vue.esm-browser.js', 'vue-lifetimes': at(path) }
    const devtools = `import * as D from '${at('dist/vue-lifetimes-devtools.esm-browser.js')}'; window.D = D;`
    const html = `<script type="importmap">${JSON.stringify({ imports })}</script>
      <script type="module">import * as Vue from 'vue'; import * as L from 'vue-lifetimes'; ${mode === 'development' ? devtools : ''}${program}</script>`
    expect(await textOf(folder, html)).toBe(shownIn(mode))
  })

  it.each(['development', 'production'])('a script tag runs in %s', async (mode) => {
    const { unpkg, jsdelivr } = JSON.parse(readFileSync(join(folder, at('package.json')), 'utf8'))
    const files =
      mode === 'development'
        ? [unpkg, 'dist/vue-lifetimes-devtools.global.js']
        : [jsdelivr.replace('.js', '.prod.js')]
    const tags = ['/node_modules/vue/dist/vue.global.js', ...files.map(at)].map(
      (src) => `<script src="${src}"></script>`,
    )
    const html = `${tags.join('')}<script>var L = VueLifetimes, D = window.VueLifetimesDevtools;${program}</script>`
    expect(await textOf(folder, html)).toBe(shownIn(mode))
  })

  it.each(['', '.prod'])('the lite entry runs from a script tag: %s', async (suffix) => {
    const html = `<script src="/node_modules/vue/dist/vue.global.js"></script>
      <script src="${at(`dist/vue-lifetimes-lite.global${suffix}.js`)}"></script>
      <script>
        const useCount = VueLifetimesLite.defineShared(() => Vue.ref(1), { labels: ['a'] })
        Vue.createApp({ render: () => useCount().value }).mount('#app')
        useCount().value = 9
        Vue.nextTick(() => VueLifetimesLite.resetLabel('a'))
      </script>`
    expect(await textOf(folder, html)).toBe('1')
  })

  it.each([
    ['vue-lifetimes.global', 'VueLifetimes'],
    ['vue-lifetimes.global.prod', 'VueLifetimes'],
    ['vue-lifetimes-lite.global', 'VueLifetimesLite'],
    ['vue-lifetimes-lite.global.prod', 'VueLifetimesLite'],
  ])('%s has keys, useWhile, useLifetime and the logout', async (file, name) => {
    const html = `<script src="/node_modules/vue/dist/vue.global.js"></script>
      <script src="${at(`dist/${file}.js`)}"></script>
      <script>
        const { clearLabel, defineKeyed, LabelBoundary, useLifetime, useWhile } = ${name}
        let ends = 0
        const useText = defineKeyed((id) => {
          useLifetime().onEnd(() => ends++)
          return Vue.ref('key ' + id + ', ends ' + ends)
        }, { labels: ['a'] })
        const Page = {
          setup() {
            const text = useWhile(7, useText)
            return () => text.value.value
          },
        }
        Vue.createApp({ render: () => Vue.h(LabelBoundary, { label: 'a' }, () => Vue.h(Page)) }).mount('#app')
        clearLabel('a')
      </script>`
    expect(await textOf(folder, html)).toBe('key 7, ends 1')
  })

  it("the README's links and pictures, and the manual's, lead to packed files", () => {
    const root = join(folder, at(''))
    const pages = readdirSync(root, { recursive: true }).filter((it) =>
      /^(?!node_modules).*\.md$/.test(it),
    )
    const targets = pages.flatMap((page) =>
      [
        ...readFileSync(join(root, page), 'utf8').matchAll(
          /(?:\]\(|srcset=")(?!https:|#)([^)#"]+)/g,
        ),
      ].map(([, path]) => join(dirname(page), path)),
    )
    expect(targets).toContain('docs/images/chart.png')
    expect(targets.filter((it) => !existsSync(join(root, it)))).toEqual([])
  })
})

describe('under webpack', () => {
  let folder: string
  beforeAll(async () => {
    folder = await packed.project('webpack', packed.tarball, 'webpack@5', 'webpack-cli@6')
    writeFiles(folder, {
      'src/index.js': `
        import { createApp, ref } from 'vue'
        import { defineShared } from 'vue-lifetimes'
        import { devtools } from 'vue-lifetimes/devtools'
        const use = defineShared(() => ref(''))
        const app = createApp({ render: () => use().value }).use(devtools, { panel: true })
        app.mount('#app')
        setTimeout(() => (use().value = 'connected: ' + (Symbol.for('vue-lifetimes.devtools') in app._context.provides)))`,
      'webpack.config.js': `
        const { DefinePlugin } = require('webpack')
        module.exports = ({ flag }) => ({
          performance: false,
          output: { clean: true },
          plugins: flag === 'none' ? [] : [new DefinePlugin({
            __VUE_PROD_DEVTOOLS__: flag, __VUE_OPTIONS_API__: 'true', __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
          })],
        })`,
    })
  })

  it.each([
    ['production', 'none', false],
    ['production', 'false', false],
    ['production', 'true', true],
    ['development', 'false', true],
  ])('a %s build whose devtools flag is %s has the devtools: %s', async (mode, flag, wanted) => {
    const output = await run(folder, 'npx', 'webpack', '--mode', mode, '--env', `flag=${flag}`)
    const code = readdirSync(join(folder, 'dist')).map((it) =>
      readFileSync(join(folder, 'dist', it), 'utf8'),
    )
    const marks = ['never had a consumer', '__VUE_DEVTOOLS_KIT', 'vue-lifetimes-panel'].map((it) =>
      code.join().includes(it),
    )
    expect([marks, /warning/i.test(output)]).toEqual([[wanted, wanted, wanted], false])
    expect(await textOf(folder, '<script src="dist/main.js"></script>')).toBe(
      `connected: ${wanted}${wanted ? ', charted' : ''}`,
    )
  })
})

it("Jest 29 with jsdom runs an app's set-up, devtools included", async () => {
  const folder = await packed.project(
    'jest',
    packed.tarball,
    'jest@29',
    'jest-environment-jsdom@29',
  )
  writeFiles(folder, {
    'app.test.js': `
      const { createApp, ref } = require('vue')
      const { defineShared } = require('vue-lifetimes')
      const { devtools } = require('vue-lifetimes/devtools')
      const { createTestRegistry } = require('vue-lifetimes/testing')
      require('vue-lifetimes/ssr')
      test('mounts', () => {
        const [registry, use, element] = [createTestRegistry(), defineShared(() => ref('shared')), document.createElement('div')]
        const app = createApp({ render: () => use().value }).use(devtools)
        app.mount(element)
        expect(element.textContent).toBe('shared')
        app.unmount()
        registry.assertNoLeaks()
      })`,
  })
  expect(JSON.parse(await run(folder, 'npx', 'jest', '--env', 'jsdom', '--json'))).toMatchObject({
    numPassedTests: 1,
    success: true,
  })
})
