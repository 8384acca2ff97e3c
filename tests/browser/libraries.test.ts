import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { scratch, serve, viteConfig } from '../support/vite'

const pages = {
  sweep: readFileSync('tests/browser/pages/sweep.js', 'utf8'),
  libraries: readFileSync('tests/browser/pages/libraries.js', 'utf8'),
  console: `
    import { reactive, ref } from 'vue'
    import { defineKeyed } from 'vue-lifetimes'
    let runs = 0
    window.use = defineKeyed(() => ({ run: ++runs, count: ref(runs), state: reactive({ n: runs }), list: reactive([runs]) }))`,
}

let server, browser
beforeAll(async () => {
  const files = Object.entries(pages).flatMap(([name, code]) => [
    [`${name}.js`, code],
    [
      `${name}.html`,
      `<link rel="icon" href="data:,"><div id="app"></div><p id="target">.</p><script type="module" src="./${name}.js"></script>`,
    ],
  ])
  const root = scratch('libraries', {
    ...Object.fromEntries(files),
    'vite.config.mjs': viteConfig(false),
  })
  ;[server, browser] = await Promise.all([serve(root), launch()])
})
afterAll(() => Promise.all([browser.close(), server.close()]))

async function open(path: string) {
  const opened = await newPage(browser)
  await opened.page.goto(server.url + path, { waitUntil: 'networkidle', timeout: 120_000 })
  return opened
}

/** The functions whose shared answer differs, and why. docs/composables.md lists the same. */
const differences = {
  templateRef: 'A run has no template.',
  useCurrentElement: 'A run has no element.',
  useMagicKeys: 'It makes a ref of each key that is read, also of those that a view looks for.',
}
/** These measure the machine from their own start, so two calls may or may not agree. */
const measurements = ['useFps', 'useMemory']

it("each of VueUse's functions answers the same shared as direct, but for the known ones", async () => {
  const { page } = await open('sweep.html')
  await page.clock.setFixedTime(0)
  const results = await page.evaluate('sweep()')
  expect(results.length).toBeGreaterThan(200)
  expect(results.filter((it) => it.errors.length || !it.ended)).toEqual([])
  const different = results.filter((it) => !it.same).map((it) => it.name)
  expect(
    different.filter((name) => !(name in differences) && !measurements.includes(name)),
  ).toEqual([])
  expect(Object.keys(differences).filter((name) => !different.includes(name))).toEqual([])
})

describe.each(['shared', 'direct'])(
  'vee-validate, TanStack Query, Pinia Colada and Element Plus, %s',
  (how) => {
    it('act, reset and unmount', async () => {
      const { page, problems } = await open(`libraries.html?${how}`)
      const shows = (id: string, text: string) =>
        expect.poll(() => page.locator(`#${id}`).innerText()).toBe(text)
      async function use(name: string, fetches: number) {
        await page.click('#submit')
        await shows('submit', 'Required Required')
        await page.fill('#email', name)
        await page.fill('#city', 'Oslo')
        await page.click('#submit')
        await expect
          .poll(() => page.evaluate('submitted.splice(0)'))
          .toEqual([{ email: name, city: 'Oslo' }])
        for (const id of ['tanstack', 'colada']) {
          await shows(id, `${fetches}`)
          await page.click(`#${id}`)
          await shows(id, `${fetches + 1}`)
        }
        await shows('announce', 'Select el-search')
        await page.fill('#search', name)
        await page.click('#announce')
        await page.getByText(`Searching ${name}`).first().waitFor()
      }

      await use('ada', 1)
      if (how === 'shared') {
        await page.click('#reset')
        for (const id of ['email', 'city', 'search'])
          await expect.poll(() => page.inputValue(`#${id}`)).toBe('')
        await use('bob', 3)
      }
      await page.click('#leave')
      await expect.poll(() => page.evaluate('observers()')).toEqual([0, 0, 0])
      expect(problems).toEqual([])
    })
  },
)

it("Chromium's console shows a view's current values", async () => {
  const { page } = await open('console.html')
  const session = await page.context().newCDPSession(page)
  const preview = async (expression: string) => {
    const { result } = await session.send('Runtime.evaluate', { expression, generatePreview: true })
    return result.preview.properties.map(({ name, value }) => `${name}: ${value}`).join(', ')
  }
  await page.evaluate(
    'window.views = [use(1), use(() => 1)]; views.map((it) => ({ ...it })); use.reset(); use(1).state.n++; use(1).list.push(7)',
  )
  for (const view of ['views[0]', 'views[1]']) {
    expect(await preview(view)).toContain('run: 2, count: RefImpl')
    expect(await preview(`${view}.state`)).toContain('n: 3')
    expect(await preview(`${view}.list`)).toContain('0: 2, 1: 7')
    expect(await preview(`${view}.count`)).toContain('current: RefImpl')
  }
})
