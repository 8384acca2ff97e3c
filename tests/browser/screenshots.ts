// Takes the pictures in docs/images, each light and dark, wide and for a phone: npm run screenshots
import { launch, newPage } from '../support/browser'
import { logIn, logOut, openTicket, press } from '../support/desk'
import { openPanel, pagePanel } from '../support/panel'
import { EXAMPLE, serve } from '../support/vite'

const THEMES = [
  ['', 'light'],
  ['-dark', 'dark'],
] as const
const SIZES = { '': { width: 1000, height: 600 }, '-phone': { width: 375, height: 620 } }

const [server, browser] = await Promise.all([serve(EXAMPLE), launch()])
try {
  const { page } = await newPage(browser, { width: 1000, height: 1100 }, { deviceScaleFactor: 2 })
  const { button, section, grip, chart } = pagePanel(page)
  const pause = () => page.waitForTimeout(1200)

  /** `show` scrolls to what a phone's picture is about. */
  async function shoot(name: string, frame, show = async () => {}) {
    for (const [size, { width, height }] of Object.entries(SIZES)) {
      // The page's panel is never higher than the window, less the room for its button.
      await page.setViewportSize({ width, height: height + 56 })
      await page.mouse.move(0, 0)
      for (const [theme, colorScheme] of THEMES) {
        await page.emulateMedia({ colorScheme })
        await page.waitForTimeout(400)
        if (size) await show()
        await frame.screenshot({ path: `docs/images/${name}${theme}${size}.png` })
      }
    }
    await page.setViewportSize({ width: 1000, height: 1400 })
  }

  await page.addInitScript(() => localStorage.setItem('vue-lifetimes-devtools', '{"height":620}'))
  await page.goto(server.url)
  await page.addStyleTag({ content: '#__vue-devtools-container__ { display: none }' })
  await button.click()
  await grip.waitFor()
  await logIn(page)
  await pause()
  await openTicket(page, 102)
  await pause()
  await press(page, 'Tickets')
  await openTicket(page, 101)
  await page.getByLabel('Your reply').fill('The Visa')
  await pause()
  await chart.locator('.name', { hasText: 'useTickets' }).click()
  const splitter = chart.getByRole('separator', { name: 'Size of the chart', exact: true })
  for (let step = 0; step < 3; step++) await splitter.press('ArrowDown')
  await splitter.blur()
  await shoot('chart', section)

  await logOut(page)
  await pause()
  await chart.getByRole('button', { name: 'session', exact: true }).last().click()
  await shoot('logout', section, () =>
    chart.locator('.details').evaluate((it) => it.scrollIntoView()),
  )

  await button.click()
  await logIn(page)
  const { client, node, row } = await openPanel(page)
  await page.addStyleTag({
    content: '.vue-devtools__panel, vue-lifetimes-panel { opacity: 0 !important }',
  })
  await page.setViewportSize({ width: 1000, height: 800 })
  await node('useTickets').click()
  await row('search').waitFor()
  for (const [theme, colorScheme] of THEMES) {
    await page.emulateMedia({ colorScheme })
    await pause()
    await page
      .locator('#vue-devtools-iframe')
      .screenshot({ path: `docs/images/inspector${theme}.png` })
    // Vue DevTools has no narrow layout, so a phone gets the pane with the state.
    await client
      .locator('.splitpanes__pane')
      .last()
      .screenshot({ path: `docs/images/inspector${theme}-phone.png` })
  }
} finally {
  await browser.close()
  await server.close()
}
