// Real edits under Vite, as a developer makes them.
import { readdirSync, readFileSync } from 'node:fs'
import { build } from 'vite'
import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, scratch, serve, viteConfig, writeFiles } from '../support/vite'

const store = ({
  version = 1,
  before = '',
  inside = '',
  after = '',
  note = 'first',
  accepts = false,
  name = '',
}) => `
  import { ref } from 'vue'
  import { acceptHMRUpdate, defineShared as share } from 'vue-lifetimes'
  ${before}
  export const useUser = share(() => {
    ${inside}
    const user = ref({ clicks: 0${version > 1 ? ', tags: []' : ''} })
    return { user, describe: () => 'v${version} ' + user.value.clicks + ' ' + user.value.tags?.length }
  }, { destroy: false, name: '${name}' })
  export const note = '${note}'
  ${accepts ? 'if (import.meta.hot) import.meta.hot.accept(acceptHMRUpdate(useUser, import.meta.hot))' : ''}
  ${after}`

const files = {
  'src/main.ts': `
    import { createApp, h } from 'vue'
    import { createRegistry } from 'vue-lifetimes'
    import { dehydrate, hydrate } from 'vue-lifetimes/ssr'
    import Note from './Note.vue'
    import User from './User.vue'
    const registry = createRegistry()
    Object.assign(window, { setups: 0, registry, dehydrate })
    hydrate(registry, { version: 1, entries: [{ name: 'user', value: { user: { clicks: 40 } } }, { name: 'other', value: 1 }] })
    createApp({ render: () => [h(User), h(Note)] }).use(registry).mount('#app')`,
  'src/User.vue': `
    <script setup>
    import { useUser } from './store.js'
    window.setups++
    const { user, describe } = useUser()
    </script>
    <template><button @click="user.clicks++">{{ describe() }}</button></template>`,
  'src/Note.vue': `<script setup>import { note } from './store.js'</script><template><p>{{ note }}</p></template>`,
}

async function editing(folder: string, withPlugin: boolean, base: object, test) {
  const root = scratch(
    folder,
    { ...files, 'src/store.js': store(base), 'vite.config.mjs': viteConfig(withPlugin) },
    WORKBENCH,
  )
  const [server, browser] = await Promise.all([serve(root), launch()])
  try {
    const { page, problems } = await newPage(browser)
    await page.goto(server.url, { waitUntil: 'networkidle' })
    await page.evaluate('window.samePage = true')
    await page.locator('button').click()
    const shows = (selector: string, text: string) =>
      expect.poll(() => page.locator(selector).innerText()).toBe(text)
    const save = async (edit: object) => {
      // The file watcher merges saves that follow each other closely.
      await page.waitForTimeout(200)
      writeFiles(root, { 'src/store.js': store({ ...base, ...edit }) })
    }
    const saveBroken = async (edit: object) => {
      await save(edit)
      await expect.poll(() => problems.join()).toContain('typo')
      await page.waitForTimeout(200)
      problems.length = 0
    }
    await test({ page, shows, save, saveBroken, root })
    expect([await page.evaluate('window.samePage'), problems]).toEqual([true, []])
  } finally {
    await browser.close()
    await server.close()
  }
}

it.each([
  ['the plugin', true, false],
  ['acceptHMRUpdate', false, true],
  ['both', true, true],
])(
  'with %s, state survives new defaults and saves whose top level throws',
  (_, withPlugin, accepts) =>
    editing(
      `editing-${withPlugin}-${accepts}`,
      withPlugin,
      { accepts },
      async ({ page, shows, save, saveBroken }) => {
        await save({ version: 2 })
        await shows('button', 'v2 1 0')
        let version = 2
        for (const edits of [
          [{ before: 'typo' }],
          [{ after: 'typo' }],
          [{ before: 'typo' }, { before: 'typo()' }],
        ]) {
          for (const edit of edits) await saveBroken({ version, ...edit })
          await save({ version: ++version })
          await shows('button', `v${version} 1 0`)
        }
        expect(await page.evaluate('setups')).toBe(1)
      },
    ),
)

it('the plugin names handles, survives a composable that throws, and lets other exports update', () =>
  editing('editing-plugin', true, {}, async ({ page, shows, save, saveBroken, root }) => {
    expect(await page.evaluate('registry.scopes().map((it) => [it.name, it.source])')).toEqual([
      ['useUser', `${root}/src/store.js:5:26`],
    ])
    expect(await page.evaluate('dehydrate(registry).entries')).toEqual([])
    await saveBroken({ inside: 'typo' })
    await save({ version: 2, note: 'second' })
    await shows('button', 'v2 1 0')
    await shows('p', 'second')
    expect(await page.evaluate('setups')).toBe(1)
  }))

it("saving a hydrated handle's file with no hot reload starts it afresh", () =>
  editing('editing-hydrated', false, { name: 'user' }, async ({ shows, save }) => {
    await shows('button', 'v1 41 undefined')
    for (const version of [2, 3]) {
      await save({ version })
      await shows('button', `v${version} 0 0`)
    }
  }))

it('the plugin leaves a production build as it is', async () => {
  process.env.NODE_ENV = 'production'
  const outputs: string[][] = []
  for (const withPlugin of [false, true]) {
    const root = scratch(
      'editing-build',
      { ...files, 'src/store.js': store({}), 'vite.config.mjs': viteConfig(withPlugin) },
      WORKBENCH,
    )
    await build({ root, logLevel: 'error' })
    outputs.push(
      readdirSync(`${root}/dist/assets`).map((file) =>
        readFileSync(`${root}/dist/assets/${file}`, 'utf8'),
      ),
    )
  }
  expect([outputs[0].length, outputs[1]]).toEqual([1, outputs[0]])
})
