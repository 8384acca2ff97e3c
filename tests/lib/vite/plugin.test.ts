// @vitest-environment node
import { SourceMap } from 'node:module'
import { expect, it } from 'vitest'
import lifetimes from 'vue-lifetimes/vite'
import { takeLogs } from '../../support/console'

const IMPORT = "import { defineShared } from 'vue-lifetimes'\n"
const transform = (code: string, id = '/src/cart.ts', options = {}) =>
  lifetimes(options).transform(code, id)
const namesIn = (code: string, id?: string) =>
  [
    ...(transform(code, id)?.code ?? '').matchAll(/, ("\w+"|null), "\/src\/[\w.]+:(\d+:\d+)"\)/g),
  ].map(([, name, position]) => `${JSON.parse(name)} ${position}`)

it.each([
  ['an import', `${IMPORT}export const useCart = defineShared(() => 1)`, ['useCart 2:24']],
  [
    'an alias',
    "import { defineKeyed as keyed } from 'vue-lifetimes'\nconst a = keyed<number, 1>(f) satisfies object",
    ['a 2:11'],
  ],
  ['a namespace', "import * as L from 'vue-lifetimes'\nconst a = L.useStateEffect(f)", ['a 2:11']],
  [
    'the store drop-in',
    "import { defineStore } from 'vue-lifetimes/shared-store'\nconst a = defineStore(1)",
    ['a 2:11'],
  ],
  [
    "lite's keyed handles",
    "import { defineKeyed } from 'vue-lifetimes/lite'\nconst useUser = defineKeyed(f)",
    ['useUser 2:17'],
  ],
  ['an auto-import', 'const a = defineShared(f), b = defineStore(f)', ['a 1:11']],
  ['a default export', `${IMPORT}export default defineShared(f)`, ['cart 2:16']],
  [
    'a property, and no name at all',
    `${IMPORT}use({ a: defineShared(f) }, defineShared(f))`,
    ['a 2:10', 'null 2:29'],
  ],
  [
    "another package's function",
    "import { defineShared } from 'other'\nconst a = defineShared(f)",
    [],
  ],
  ["the file's own function", 'function defineShared() {}\nconst a = defineShared(f)', []],
  ['a comment or a string', `${IMPORT}// defineShared(f)\nconst a = 'defineShared(f)'`, []],
  ['a syntax error', `${IMPORT}const a = defineShared(f`, []],
])('names the handles of %s', (_, code, names) => {
  expect(namesIn(code)).toEqual(names)
})

it('reads both scripts of a component, and leaves its other parts alone', () => {
  const code = `<script lang="ts">${IMPORT}export const a = defineShared(f)</script>\n<script setup lang="ts">const b = defineShared(f)</script>`
  expect(namesIn(code, '/src/Cart.vue')).toEqual(['a 2:18', 'b 3:35'])
  expect([
    transform(code, '/src/Cart.vue?vue&type=style'),
    transform(code, '/node_modules/a/Cart.vue'),
  ]).toEqual([undefined, undefined])
})

it('accepts updates for the handles alone, unless told not to', () => {
  const code = `${IMPORT}const a = defineShared(f)\nexport { a as useA }\nexport const other = 1`
  expect(transform(code)!.code).toContain(
    'acceptExports(["useA"], __updateHandles(import.meta.hot, { a }))',
  )
  expect(transform(code, undefined, { hotReload: false })!.code).not.toContain('import.meta.hot')
  expect(() => lifetimes({ hotReload: 'no' } as never)).toThrow('hotReload is invalid')
})

it('warns of a misspelt option', () => {
  lifetimes({ devTools: true } as never)
  expect(takeLogs()).toEqual([expect.stringMatching(/no option 'devTools'.*mean 'devtools'/)])
})

it('maps its output back to the source', () => {
  const { code, map } = transform(`${IMPORT}const a = defineShared(() => marker)`)!
  const { originalLine, originalColumn } = new SourceMap(JSON.parse(map)).findEntry(
    1,
    code.split('\n')[1].indexOf('marker'),
  )
  expect([originalLine, originalColumn]).toEqual([1, 29])
})

it('does nothing to its own output, so it may be listed twice', () => {
  expect(transform(transform(`${IMPORT}export const a = defineShared(f)`)!.code)).toBeUndefined()
})

it("names a handle in a TypeScript namespace, and leaves its updates to the file's importers", () => {
  const code = `${IMPORT}export namespace Shop { export const a = defineShared(f) }`
  expect(namesIn(code)).toEqual(['a 2:42'])
  expect(transform(code)!.code).not.toContain('import.meta.hot')
})

const MAIN = "import { createApp } from 'vue'\ncreateApp(App).mount('#app')"

it.each([
  ['an import', MAIN, '/src/main.ts', "__withDevtools(createApp(App)).mount('#app')"],
  [
    'an alias',
    "import { createSSRApp as make } from 'vue'\nmake(A)",
    '/src/main.js',
    '__withDevtools(make(A))\n',
  ],
  [
    'a namespace',
    "import * as V from 'vue'\nV.createApp(A)",
    '/src/main.js',
    '__withDevtools(V.createApp(A))\n',
  ],
  [
    'Vapor on server-rendered markup',
    "import { createVaporSSRApp } from 'vue'\ncreateVaporSSRApp(A)",
    '/src/main.js',
    '__withDevtools(createVaporSSRApp(A))\n',
  ],
  ['an inline script', MAIN, '/index.html?html-proxy&index=0.js', '__withDevtools(createApp(App))'],
  [
    'a file with handles',
    `${IMPORT}const a = defineShared(f)\ncreateApp(A)`,
    '/src/main.ts',
    '__withDevtools(createApp(A))\n',
  ],
])('adds the devtools to an app: %s', (_, code, id, wanted) => {
  const output = transform(code, id, { devtools: true })!.code
  expect(output).toContain(wanted)
  expect(transform(output, id, { devtools: true })).toBeUndefined()
})

it('has Vite bundle what the added import needs, also for a linked package', () => {
  expect(lifetimes({ devtools: true }).config().optimizeDeps).toEqual({
    include: ['vue-lifetimes > @vue/devtools-api'],
  })
  expect(lifetimes().config().optimizeDeps).toBeUndefined()
})

it("adds no devtools unasked, to another library's createApp, on a server or under Vitest", () => {
  const plugin = lifetimes({ devtools: true })
  expect(transform(MAIN)).toBeUndefined()
  expect(plugin.transform(MAIN.replace("'vue'", "'h3'"), '/src/main.ts')).toBeUndefined()
  expect(plugin.transform(MAIN, '/src/main.ts', { ssr: true })).toBeUndefined()
  plugin.config({ plugins: [false, [{ name: 'vitest' }]] })
  expect(plugin.transform(MAIN, '/src/main.ts')).toBeUndefined()
  expect(() => lifetimes({ devtools: 'yes' } as never)).toThrow('devtools is invalid')
})
