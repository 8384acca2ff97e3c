import type { Page } from 'playwright-core'
import { launch, newPage } from './browser'
import { serve } from './vite'

const ACTIONS = 'reset dispose copy highlight paste save load editor previous next'.split(' ')

/** Opens the real Vue DevTools panel on the Lifetimes tab. */
export async function openPanel(page: Page) {
  await page.evaluate(() => {
    const frame = {
      width: 98,
      height: 62,
      top: 100,
      left: 50,
      position: 'bottom',
      open: false,
      route: '/',
      isFirstVisit: false,
      closeOnOutsideClick: false,
      minimizePanelInactive: -1,
      preferShowFloatingPanel: true,
    }
    localStorage.setItem('__vue-devtools-frame-state__', JSON.stringify(frame))
  })
  await page.reload()
  await page.locator('.vue-devtools__anchor-btn.panel-entry-btn').dispatchEvent('click')
  const client = page.frameLocator('#vue-devtools-iframe')
  const tab = client.locator('a[href*="custom-inspector-tab-view"][href$="vue-lifetimes"]')
  await tab.click()

  const node = (label: string) =>
    client
      .locator('div.group.cursor-pointer')
      .filter({ has: client.getByText(label, { exact: true }) })
      .first()
  const row = (key: string) =>
    client
      .locator('div.font-state-field')
      .filter({ has: client.locator(`span[op70]:text-is('${key}')`) })
      .first()
  const actions = client.locator(
    'div.grid:has(input[placeholder="Search state..."]) > div.gap-2 > div',
  )
  await node('Scopes').waitFor()
  return {
    client,
    tab,
    node,
    row,
    act: (name: string) => actions.nth(ACTIONS.indexOf(name)).click(),
    async edit(key: string, json: string) {
      await row(key).hover()
      await row(key).locator('.i-material-symbols-edit-rounded').click()
      await row(key).locator('input').fill(json)
      await row(key).locator('.i-material-symbols-save').click()
    },
  }
}

/** Switches a devtools client to the chart, and gives the chart's frame. */
export async function openChart(client) {
  await client.locator('a[href*="custom-tab-view/vue-lifetimes-chart"]').click()
  const chart = client.frameLocator('iframe[src^="blob:"]')
  await chart.locator('header').waitFor()
  return chart
}

/** The parts of the panel that the devtools put in the page itself. */
export function pagePanel(page: Page) {
  const host = page.locator('vue-lifetimes-panel')
  return {
    button: host.locator('button'),
    section: host.locator('section'),
    grip: host.getByRole('separator'),
    chart: host.frameLocator('iframe'),
  }
}

/** Runs a test with Vue DevTools open on the Lifetimes tab. */
export const withPanel = (root: string, test) =>
  withPage(root, async (page, problems) => test(page, await openPanel(page), problems), 1000)

/** Serves a folder, and runs a test on its page. The page must log no warning or error. */
export async function withPage(root: string, test, height = 800) {
  const [server, browser] = await Promise.all([serve(root), launch()])
  try {
    const { page, problems } = await newPage(browser, { width: 1400, height })
    await page.goto(server.url)
    await test(page, problems)
    if (problems.length) throw new Error(`The page logged:\n${problems.join('\n')}`)
  } finally {
    await browser.close()
    await server.close()
  }
}
