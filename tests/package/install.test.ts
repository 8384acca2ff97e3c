import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { packedPackage } from '../support/installs'
import { run } from '../support/processes'
import { writeFiles } from '../support/vite'

const packed = packedPackage()
const { root, project } = packed

/** A repository of the working tree, so that changes not yet committed are tested too. */
async function gitUrl() {
  const folder = join(root, 'repository')
  const files = await run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
  for (const file of files.trim().split('\n').filter(existsSync)) cpSync(file, join(folder, file))
  await run(folder, 'git', 'init')
  await run(folder, 'git', 'add', '.')
  await run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '-m', 'test')
  return `git+file://${folder}`
}

// Every entry but Nuxt's, working on one core.
const program = (load: string) => `(async () => {
  const { ref } = ${load}('vue')
  const { defineShared, resetLabel } = ${load}('vue-lifetimes')
  const { devtools } = ${load}('vue-lifetimes/devtools')
  const { defineStore } = ${load}('vue-lifetimes/shared-store')
  const { dehydrate } = ${load}('vue-lifetimes/ssr')
  const { persist } = ${load}('vue-lifetimes/persist')
  const { labelStores } = ${load}('vue-lifetimes/pinia')
  const registry = (${load}('vue-lifetimes/testing')).createTestRegistry()
  const count = defineShared(() => ref(0), { name: 'count', labels: ['a'] })()
  count.value = defineStore(1, null, { name: 'store' })().value
  defineShared(() => persist('stored', ref(new Set())))()
  // A store without labels is left alone, and Pinia itself need not be installed.
  labelStores({ options: {}, store: { $id: 'plain' } })
  resetLabel('a')
  console.log(JSON.stringify([count.value, dehydrate(registry).entries, typeof devtools.install]))
})()`

it.each(['the tarball', 'a git URL'])(
  '%s installs into an empty project, and runs by import and require',
  async (source) => {
    const folder = await project(
      source.replaceAll(' ', '-'),
      source === 'a git URL' ? await gitUrl() : packed.tarball,
    )
    for (const load of ['await import', 'require']) {
      const output = await run(
        folder,
        'node',
        '--no-experimental-require-module',
        '-e',
        program(load),
      )
      expect(JSON.parse(output)).toEqual([
        0,
        [
          { name: 'count', value: 0 },
          { name: 'store', value: 1 },
        ],
        'function',
      ])
    }
    const manifest = join(folder, 'node_modules/vue-lifetimes/package.json')
    const { scripts } = JSON.parse(readFileSync(manifest, 'utf8'))
    // npm warns of each of these.
    expect(Object.keys(scripts).filter((it) => /^(prepare|(pre|post)?install)$/.test(it))).toEqual(
      [],
    )
    expect(await run(folder, 'npm', 'ls', '--all', '--parseable')).not.toContain('nuxt')
  },
)

it('two copies in one app share registries, counts, labels and cycle checks', async () => {
  const folder = await project('copies', packed.tarball)
  cpSync(join(folder, 'node_modules/vue-lifetimes'), join(folder, 'node_modules/other-copy'), {
    recursive: true,
  })
  writeFiles(folder, {
    'main.mjs': `
      import { createSSRApp, ref } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import * as a from 'vue-lifetimes'
      import * as b from './node_modules/other-copy/dist/lib/index.js'
      const useUser = a.defineShared(() => ref('guest'), { name: 'user', labels: ['session'] })
      const useCart = b.defineShared(() => ({ user: useUser(), signal: a.useLifetime().signal }), { name: 'cart' })
      const useLoop = a.defineShared(() => useBack(), { name: 'loop' })
      const useBack = b.defineShared(() => useLoop(), { name: 'back' })
      const registry = b.createRegistry()
      let cart, cycle
      const setup = () => {
        cart = useCart()
        cart.user.value = 'ada'
        b.resetLabel('session')
        try { useLoop() } catch (error) { cycle = error.message.split('.')[0] }
        return () => cart.user.value
      }
      const html = await renderToString(createSSRApp({ setup }).use(registry))
      const counts = registry.scopes().map((it) => it.name + it.subscribers)
      registry.dispose()
      console.log(JSON.stringify([a.defineShared === b.defineShared, html, counts, cycle, cart.signal.aborted]))`,
  })
  expect(JSON.parse(await run(folder, 'node', 'main.mjs'))).toEqual([
    false,
    'guest',
    ['user1', 'cart1'],
    '[vue-lifetimes] loop: cycle loop -> back -> loop',
    true,
  ])
})

it('stays apart from a copy that keeps records of another shape, and development says so', async () => {
  const folder = await project('releases', packed.tarball)
  // The same code under release 0.1's keys, which is all that one release sees of another.
  const copy = join(folder, 'node_modules/older')
  cpSync(join(folder, 'node_modules/vue-lifetimes'), copy, { recursive: true })
  for (const file of ['core/lifetime/context.js', 'core/view/shell.js'].map((it) =>
    join(copy, 'dist/lib', it),
  )) {
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('vue-lifetimes.2', 'vue-lifetimes.1'))
  }
  writeFiles(folder, {
    'main.mjs': `
      import { createSSRApp, ref } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import * as newer from 'vue-lifetimes'
      import * as older from './node_modules/older/dist/lib/index.js'
      const warnings = []
      console.warn = (_, text) => warnings.push(text)
      const refs = []
      function setup() {
        for (const it of [newer, older]) refs.push(it.defineShared(() => ref(0), { labels: ['a'] })())
        for (const it of refs) it.value = 1
        newer.resetLabel('a')
        return () => refs.map((it) => it.value).join()
      }
      console.log(JSON.stringify([await renderToString(createSSRApp({ setup })), warnings]))`,
  })
  expect(JSON.parse(await run(folder, 'node', 'main.mjs'))).toEqual([
    '0,1',
    [expect.stringContaining('a copy of release 0.1 is loaded too')],
  ])
})

describe.each(['5.4', '5', '6'])('under TypeScript %s', (version) => {
  it('the type tests compile, as ESM and as CommonJS', async () => {
    // Later releases of Pinia have no types for CommonJS.
    const packages = [packed.tarball, `typescript@${version}`, 'pinia@2']
    const folder = await project(`typescript-${version}`, ...packages)
    // One for each release, as it was released: `consumer` is that of 0.2.
    const names = ['release-0.1', 'consumer', 'release-0.3', 'release-0.4', 'release-0.5']
    const files = names.flatMap((name) =>
      ['mts', 'cts'].map((extension) => {
        cpSync(`tests/package/types/${name}.ts`, join(folder, `${name}.${extension}`))
        return `${name}.${extension}`
      }),
    )
    const flags = '--noEmit --strict --target es2022 --module nodenext'.split(' ')
    await expect(
      run(folder, 'node', 'node_modules/typescript/bin/tsc', ...flags, ...files),
    ).resolves.toBe('')
  })
})

it('publint and are-the-types-wrong find nothing', async () => {
  expect(await run('.', 'npx', 'publint', '--strict', packed.tarball)).toContain('All good')
  expect(await run('.', 'npx', 'attw', '--no-definitely-typed', packed.tarball)).toContain(
    'No problems found',
  )
})

it("takes Vue Router's router under exactOptionalPropertyTypes", async () => {
  const folder = await project('exact', packed.tarball, 'typescript@5', 'vue-router@5')
  writeFiles(folder, {
    'main.mts': `import { createApp } from 'vue'
      import { createRouter, createWebHistory } from 'vue-router'
      import { bridgeRoutes } from 'vue-lifetimes'
      createApp({}).use(bridgeRoutes(createRouter({ history: createWebHistory(), routes: [] })))`,
  })
  const flags = '--noEmit --strict --exactOptionalPropertyTypes --skipLibCheck --module nodenext'
  await expect(
    run(folder, 'node', 'node_modules/typescript/bin/tsc', ...flags.split(' '), 'main.mts'),
  ).resolves.toBe('')
})
