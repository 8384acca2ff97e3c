import { runnerImport } from 'vite'
import { bundleForBench } from './bundle.mjs'

const LIBRARIES = ['lifetimes', 'lite', 'vueuse', 'pinia']
const WITH_KEYS = ['lifetimes', 'vueuse']
/** For each library. One tab can run a fifth slower than another for its whole life. */
const TABS = 3
const WINDOWS = 6

/** Each work's kind of row, and who takes part. */
export const pageWorks = {
  'in Chromium: mount, lay out and unmount 1,000 rows on one handle': ['one', LIBRARIES],
  'in Chromium: the same, each on a handle of its own': ['each', LIBRARIES],
  'in Chromium: the same, each with a plain key': ['key', WITH_KEYS],
  'in Chromium: the same, each with a getter as the key': ['getter', WITH_KEYS],
}

export async function launch() {
  const script = `${await bundleForBench('tab.mjs')}/tab.mjs`
  const { module } = await runnerImport('./tests/support/browser.ts')
  const browser = await module.launch()
  async function openTab(name, kind) {
    const { page } = await module.newPage(browser)
    await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
    // Answered just above. Pinia's devtools code wants an origin that has storage.
    await page.goto('http://127.0.0.1/')
    await page.addScriptTag({ path: script, type: 'module' })
    await page.waitForFunction('!!window.prepare')
    await page.evaluate(`prepare('${name}', '${kind}')`)
    return page
  }
  return { browser, openTab }
}

/** For each round, each library's best window in any of its tabs. The tabs take turns. */
export async function inChromium(work, rounds) {
  const [kind, names] = pageWorks[work]
  const results = []
  while (results.length < rounds) {
    const { browser, openTab } = await launch()
    try {
      const tabs = []
      for (const name of Array(TABS).fill(names).flat()) {
        tabs.push({ name, page: await openTab(name, kind) })
      }
      const best = {}
      for (let window = 0; window < WINDOWS; window++) {
        for (const { name, page } of tabs) {
          best[name] = Math.min(best[name] ?? Infinity, await page.evaluate('measure()'))
        }
      }
      results.push(best)
    } finally {
      await browser.close()
    }
  }
  return results
}
