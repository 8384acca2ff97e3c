import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { npmInstall, run, start } from '../support/processes'
import { scratch, writeFiles } from '../support/vite'

const VITEST = resolve('node_modules/vitest/vitest.mjs')
const VITE = resolve('node_modules/vite/bin/vite.js')
const versionIn = (root: string, name: string) =>
  JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8')).version

const versions: string[] = JSON.parse(await run('.', 'npm', 'view', 'vue', 'versions', '--json'))
const newest = (pattern: RegExp) => versions.findLast((version) => pattern.test(version))!

/** A copy of the project in which everything that imports Vue gets this version. */
async function install(vue: string) {
  const libraries = [
    '@vue/test-utils',
    '@vueuse/core',
    'pinia',
    '@pinia/testing',
    'pinia-plugin-persistedstate',
    'vue-i18n',
    'vue-router',
    '@vitejs/plugin-vue',
    '@vueuse/integrations',
    'vue-shared-store',
    'vue-use-state-effect',
  ]
  const dependencies = {
    vue,
    ...Object.fromEntries(libraries.map((name) => [name, versionIn('.', name)])),
  }
  const overrides = { vue, '@vue/server-renderer': vue, '@vue/compiler-dom': vue }
  const root = scratch(`vue-${vue}`, {
    'package.json': JSON.stringify({ type: 'module', dependencies, overrides }),
  })
  for (const path of [
    'lib',
    'dist',
    'tests/lib',
    'tests/support',
    'vitest.config.mjs',
    'tsconfig.json',
    'devtools',
  ]) {
    cpSync(path, join(root, path), { recursive: true })
  }
  // `npm test` runs these on Vue 3.5.
  if (!vue.startsWith('3.5.')) {
    cpSync('tests/devtools', join(root, 'tests/devtools'), { recursive: true })
  }
  await npmInstall(root, '--legacy-peer-deps', '--ignore-scripts', '@vue/devtools-api@8')
  expect([versionIn(root, 'vue'), versionIn(root, '@vue/reactivity')]).toEqual([vue, vue])
  expect(existsSync(join(root, 'node_modules/vue/node_modules/@vue/reactivity'))).toBe(false)
  // Node would otherwise find the repository's copies, which import the repository's Vue.
  expect(libraries.filter((name) => !existsSync(join(root, 'node_modules', name)))).toEqual([])
  return root
}

const projects: Record<string, Promise<string>> = {}
const projectOn = (vue: string) => (projects[vue] ??= install(vue))

const unitTests = (root: string, ...variables: string[]) =>
  expect(
    run(root, 'env', ...variables, 'node', VITEST, 'run', '--project', 'unit', '--reporter', 'dot'),
  ).resolves.toContain('passed')

it.each(['development', 'production'])('the built files pass the unit tests in %s mode', (mode) =>
  unitTests('.', 'LIFETIMES_BUILT=1', `NODE_ENV=${mode}`),
)

it.for([
  ['3.5.0', /^3\.5\.0$/],
  ['3.5.30', /^3\.5\.30$/],
  ['the newest 3.5', /^3\.5\.\d+$/],
  ['the newest 3.6 pre-release', /^3\.6\.0-/],
] as const)('the core passes its tests on Vue %s', async ([, pattern], { skip }) => {
  const vue = newest(pattern)
  skip(vue === versionIn('.', 'vue'), '`npm test` runs the same tests on this version')
  await unitTests(await projectOn(vue))
})

describe('in Vapor', () => {
  let server: Awaited<ReturnType<typeof start>>
  let browser: Awaited<ReturnType<typeof launch>>

  beforeAll(async () => {
    const root = await projectOn(newest(/^3\.6\.0-/))
    cpSync('tests/compat/vapor', root, { recursive: true })
    writeFiles(root, {
      'vite.config.mjs': `import vue from '@vitejs/plugin-vue'
        const replacement = ${JSON.stringify(join(root, 'dist/lib$1/index.js'))}
        export default {
          plugins: [vue()],
          resolve: { alias: [{ find: /^vue-lifetimes(.*)/, replacement }] },
          server: { host: process.env.HOST, port: Number(process.env.PORT) },
        }`,
    })
    server = await start(root, '/', 'node', VITE)
    browser = await launch()
  })
  afterAll(async () => {
    await browser?.close()
    server?.stop()
  })

  async function visit(path: string) {
    const { page, problems } = await newPage(browser)
    const shows = (selector: string, ...texts: string[]) =>
      expect.poll(() => page.locator(selector).allInnerTexts()).toEqual(texts)
    await page.goto(new URL(path, server.url).href, { waitUntil: 'networkidle' })
    return { page, problems, shows }
  }

  it('a component is a consumer like any other', async () => {
    const { page, problems, shows } = await visit('/')
    await shows('output', '2 [CounterButton, CounterButton] mounted with 2 buttons')
    await page.locator('.counter').first().click()
    await shows('.counter', '1 app private key 2', '1 app private key 2')
    await page.getByText('Reset').click()
    await shows('.counter', '0 app private key 1', '0 app private key 1')
    await page.getByText('Hide').click()
    await shows('output', '0 [] unmounted')
    expect(problems).toEqual([])
  })

  it('a lite composable injects, and mounts with its component', async () => {
    const { page, problems, shows } = await visit('/lite/')
    await shows('p', 'app, mounted with 3 lines', 'app, mounted with 3 lines', '')
    await page.getByText('Open').click()
    await shows('p:last-of-type', 'app')
    expect(problems).toEqual([])
  })

  it.each(['full', 'full&boundary', 'lite&boundary'])(
    'a logout runs no key for a component that it removes: %s',
    async (query) => {
      const { page, problems, shows } = await visit(`/logout/?${query}`)
      await shows('p', 'Orders of Ada')
      await page.evaluate('switchTo(null)')
      await shows('p', 'Please log in')
      await page.evaluate('switchTo("Bob")')
      await shows('p', 'Orders of Bob')
      expect(await page.evaluate('startedKeys')).toEqual(['Ada', 'Bob'])
      expect(problems).toEqual([])
    },
  )

  it.each([
    ['after hydration', '/stored/?hydrate', 'nobody'],
    ['at once without hydration', '/stored/', 'Ada'],
  ])('a stored value shows %s', async (_, path, inSetup) => {
    const { page, problems, shows } = await visit(path)
    await page.getByText('nobody').click()
    await shows('p', 'Ada')
    await page.reload()
    await shows('p', 'Ada')
    expect(await page.evaluate('seen')).toEqual({ inSetup, onMounted: 'Ada' })
    expect(problems).toEqual([])
  })
})
