// The manual's app on lite, from the packed package, as a production build in Chromium.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { beforeAll, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { deferred } from '../support/env'
import { packedPackage } from '../support/installs'
import { run, start } from '../support/processes'
import { samples } from '../support/samples'
import { writeFiles } from '../support/vite'

const PAGE = 'docs/recipes/lite-app.md/'
const packed = packedPackage()
let folder: string

beforeAll(async () => {
  const tools = ['vite@8', '@vitejs/plugin-vue@6', 'vue-router@5']
  folder = await packed.project('notes', packed.tarball, ...tools)
  const files = Object.entries(samples).filter(([name]) => name.startsWith(PAGE))
  writeFiles(folder, {
    ...Object.fromEntries(files.map(([name, code]) => [name.replace(PAGE, 'src/'), code])),
    // As create-vue makes them.
    'index.html': '<div id="app"></div><script type="module" src="/src/main.ts"></script>',
    'src/main.ts': `import { createApp } from 'vue'
      import App from './App.vue'
      import router from './router'
      createApp(App).use(router).mount('#app')`,
    'vite.config.mjs': `import vue from '@vitejs/plugin-vue'
      export default ({ mode }) => ({
        plugins: [vue()],
        build: { outDir: mode, rolldownOptions: { external: mode === 'without' ? /^vue-lifetimes/ : [] } },
        preview: { host: process.env.HOST, port: Number(process.env.PORT) },
      })`,
  })
  for (const mode of ['production', 'without'])
    await run(folder, 'npx', 'vite', 'build', '-m', mode)
})

it('grows by under 6 kB', () => {
  const sizeOf = (mode: string) => {
    const [script] = readdirSync(join(folder, mode, 'assets'))
    return gzipSync(readFileSync(join(folder, mode, 'assets', script)), { level: 9 }).length
  }
  const added = sizeOf('production') - sizeOf('without')
  process.stdout.write(`Lite adds ${added} bytes to the app.\n`)
  expect(added).toBeGreaterThan(3000)
  expect(added).toBeLessThan(6000)
})

it('shows Bob nothing of Ada: no edit, no kept note, no late answer, not after Back', async () => {
  const [server, browser] = await Promise.all([
    start(folder, '/', 'npx', 'vite', 'preview'),
    launch(),
  ])
  try {
    const { page, problems } = await newPage(browser)
    const slowAnswer = deferred()
    let cookie = ''
    await page.route('**/api/**', async (route) => {
      const [user, [, name, id]] = [cookie, route.request().url().split('/api')[1].split('/')]
      if (name === 'login' || name === 'logout') cookie = route.request().postData() ?? ''
      if (user === 'Ada' && id === '3') await slowAnswer.promise
      const status = user || name === 'login' ? 200 : 401
      await route.fulfill({ status, body: id ? `Note ${id} of ${user}` : user })
    })
    const note = page.getByLabel('Note')
    const shows = (text: string) => expect.poll(() => note.inputValue()).toBe(text)
    const next = () => page.getByText('Next').click()
    async function logIn(name: string) {
      expect(await page.getByLabel('Name').inputValue()).toBe('')
      await page.getByLabel('Name').fill(name)
      await page.getByText('Log in').click()
      await shows(`Note 1 of ${name}`)
    }

    await page.goto(server.url)
    await logIn('Ada')
    await note.fill("Ada's unsaved text")
    await next()
    await shows('Note 2 of Ada')
    await page.goBack()
    await shows("Ada's unsaved text")
    await next()
    await next()
    await shows('Loading…')
    await page.getByText('Log out').click()

    await logIn('Bob')
    for (const id of [2, 3]) await next().then(() => shows(`Note ${id} of Bob`))
    const answered = page.waitForResponse('**/notes/3')
    slowAnswer.resolve()
    await (await answered).finished()
    await page.goBack()
    await shows('Note 2 of Bob')
    await page.goForward()
    await shows('Note 3 of Bob')
    expect(problems.filter((it) => !it.includes('401'))).toEqual([])
  } finally {
    await browser.close()
    server.stop()
  }
})
