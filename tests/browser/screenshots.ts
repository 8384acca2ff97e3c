// Takes the pictures in docs/images: npm run screenshots
import { launch, newPage } from '../support/browser'
import { openPanel, pagePanel } from '../support/panel'
import { EXAMPLE, serve } from '../support/vite'

const [server, browser] = await Promise.all([serve(EXAMPLE), launch()])
try {
  const { page } = await newPage(browser, { width: 1400, height: 900 }, { deviceScaleFactor: 1.5 })
  /** A number is a pause in milliseconds. */
  async function play(...steps: (string | number)[]) {
    for (const step of steps) {
      if (typeof step === 'number') await page.waitForTimeout(step)
      else await page.getByText(step, { exact: true }).first().dispatchEvent('click')
    }
  }
  await page.goto(server.url)
  await page.evaluate(() => localStorage.setItem('vue-lifetimes-devtools', '{ "height": 500 }'))
  await page.reload()
  const shoot = async (name: string, frame = page.locator('#vue-devtools-iframe')) => {
    await page.mouse.move(0, 0)
    await page.addStyleTag({ content: '.vue-devtools__panel { visibility: hidden }' })
    await page.waitForTimeout(600)
    await frame.screenshot({ path: `docs/images/${name}.png` })
  }

  const { button, section, chart } = pagePanel(page)
  await page.addStyleTag({ content: '#__vue-devtools-container__ { display: none }' })
  await button.click()
  await chart.locator('header').waitFor()
  await play(
    'Add a face',
    1200,
    'Add a face',
    1500,
    'Log in',
    'Cart',
    'Add tea',
    1800,
    'Search',
    1500,
  )
  await play(
    'Planets',
    'venus',
    1800,
    'mars',
    1800,
    'Cart',
    1200,
    'Inbox',
    1500,
    'Offline',
    'Log out',
  )
  await play(1500, 'Offline', 'Try again', 1500, 'Log in', 600, 'Cart', 'Add cake', 1200)
  await chart.locator('.name').getByText('cart', { exact: true }).click()
  await shoot('chart', section)
  await page.emulateMedia({ colorScheme: 'dark' })
  await shoot('chart-dark', section)
  await page.emulateMedia({ colorScheme: 'light' })

  await button.click()
  const { client, node, row } = await openPanel(page)
  await client.getByText('Timeline', { exact: true }).click()
  await client.locator('.recording-btn').click()
  await play('Cart', 300, 'Add tea', 300, 'Log out', 300, 'Log in', 300, 'Add cake', 300)
  await client.getByText('call cart').first().click()
  await shoot('timeline')

  await client.getByText('State', { exact: true }).click()
  await node('cart').click()
  await row('items').waitFor()
  await shoot('inspector')
} finally {
  await browser.close()
  await server.close()
}
