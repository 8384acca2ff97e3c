// What the devtools cost a page in development.
// Usage: npm run bench:panel [-- rounds [part of a work's name]]
import { fileURLToPath } from 'node:url'
import { build, runnerImport } from 'vite'

const [rounds = 5, only = ''] = process.argv.slice(2)
const SETUPS = ['none', 'closed', 'open']
const WINDOWS = 3

process.env.NODE_ENV = 'development'
const { output } = await build({
  configFile: false,
  logLevel: 'error',
  build: {
    write: false,
    minify: false,
    modulePreload: false,
    rolldownOptions: { input: fileURLToPath(new URL('panel-page.mjs', import.meta.url)) },
  },
})
const { launch, newPage } = (await runnerImport('./tests/support/browser.ts')).module
const browser = await launch()

/** Every request is answered here. The devtools want an origin that has storage. */
async function load() {
  const { page } = await newPage(browser, { width: 1400, height: 900 })
  const html = '<!doctype html><script type="module" src="/page.js"></script>'
  await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: html }))
  await page.route('**/page.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: output[0].code }),
  )
  await page.goto('http://127.0.0.1/')
  return page
}

/** The best window, in a page that has the browser to itself: an open panel works while it waits. */
async function measure(work, setup) {
  const page = await load()
  await page.evaluate((args) => globalThis.prepare(...args), [work, setup !== 'none'])
  const chart = page.frameLocator('vue-lifetimes-panel iframe')
  if (setup === 'open') {
    await page.locator('vue-lifetimes-panel button').click()
    await chart.locator('.name').first().click()
    await chart.locator('.state').waitFor()
  }
  const windows = []
  while (windows.length < WINDOWS) windows.push(await page.evaluate('measure()'))
  // Proof that the panel was at work.
  const traces = chart.locator('.changes').or(chart.getByText(/ [1-9]\d* past/))
  if (setup === 'open') await traces.first().waitFor()
  await page.context().close()
  return windows.sort((a, b) => a.mean - b.mean)[0]
}

const sorted = (values) => values.toSorted((a, b) => a - b)
const median = (values) => sorted(values)[values.length >> 1].toFixed(2)
const spread = (values) =>
  `${median(values)} (${Math.min(...values).toFixed(2)}–${Math.max(...values).toFixed(2)})`
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)

try {
  const first = await load()
  const works = (await first.evaluate('works')).filter((it) => it.includes(only))
  await first.context().close()
  console.log(`Chromium ${browser.version()}, ${rounds} rounds\n`)
  row('work', 'closed / none', 'open / none', 'none, in ms', 'open, in ms', 'open, longest step')
  row(...Array(6).fill('---'))
  for (const work of works) {
    const results = []
    while (results.length < Number(rounds)) {
      const result = {}
      // The set-ups take turns to go first.
      for (const index of SETUPS.keys()) {
        const setup = SETUPS[(index + results.length) % SETUPS.length]
        result[setup] = await measure(work, setup)
      }
      results.push(result)
    }
    const ratio = (setup) => spread(results.map((it) => it[setup].mean / it.none.mean))
    const time = (setup, figure) => median(results.map((it) => it[setup][figure]))
    const times = [time('none', 'mean'), time('open', 'mean'), time('open', 'longest')]
    row(work, ratio('closed'), ratio('open'), ...times)
  }
} finally {
  await browser.close()
}
