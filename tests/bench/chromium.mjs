import { runnerImport } from 'vite'
import { bundleForBench } from './bundle.mjs'

// In the order of their windows. The floor is next to both entries.
const LIBRARIES = ['lifetimes', 'vueuse', 'lite', 'pinia']
const WITH_KEYS = ['lifetimes', 'vueuse', 'lite']
/** For each library. One tab can run a fifth slower than another for its whole life. */
const TABS = 3
/** For each tab: the windows that warm it up, and those that count. */
const WARM_UPS = 2
const WINDOWS = 5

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

/**
 * One round, in a browser of its own. It gives a list of turns. In a turn each library has one
 * window, straight after another's, so that a busy spell of the machine meets both sides of a ratio.
 */
export async function roundInChromium(work) {
  const [kind, names] = pageWorks[work]
  const { browser, openTab } = await launch()
  try {
    const groups = Array.from({ length: TABS }, () => [])
    for (const tabs of groups) {
      for (const name of names) tabs.push({ name, page: await openTab(name, kind) })
    }
    const turns = []
    while (turns.length < TABS * (WARM_UPS + WINDOWS)) {
      const tabs = groups[turns.length % TABS]
      turns.push(await takeTurn(turns.length % 2 ? tabs.toReversed() : tabs))
    }
    return turns.slice(TABS * WARM_UPS)
  } finally {
    await browser.close()
  }
}

async function takeTurn(tabs) {
  const times = {}
  for (const { name, page } of tabs) times[name] = await page.evaluate('measure()')
  return times
}
