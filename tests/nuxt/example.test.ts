import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { start } from '../support/processes'

it('npm run start:nuxt serves the example, which keeps and resets its order', async () => {
  const [server, browser] = [await start('.', '/', 'npm', 'run', 'start:nuxt'), await launch()]
  try {
    const { page, problems } = await newPage(browser)
    const order = () => page.locator('main p').innerText()
    await page.goto(server.url)
    await page.waitForFunction('window.useNuxtApp?.().isHydrating === false', null, {
      timeout: 120_000,
    })
    await page.getByText('Add cake').click()
    await expect.poll(order).toMatch(/€5$/)
    const kept = await order()
    await page.getByRole('link', { name: 'Order' }).click()
    await page.getByText('keeps the order').waitFor()
    expect(await order()).toBe(kept)
    await page.getByRole('link', { name: 'Check out' }).click()
    await expect.poll(order).toMatch(/€0$/)
    expect(problems).toEqual([])
  } finally {
    await browser.close()
    server.stop()
  }
})

it('the real Nuxt DevTools shows the chart, which resets a scope', async () => {
  const [server, browser] = [await start('.', '/', 'npm', 'run', 'start:nuxt'), await launch()]
  try {
    // Tall enough that no tab moves to the overflow menu.
    const { page } = await newPage(browser, { width: 1400, height: 1900 })
    await page.goto(server.url)
    await page.waitForFunction('window.useNuxtApp?.().isHydrating === false', null, {
      timeout: 120_000,
    })
    await page.getByText('Add cake').click()
    await page.locator('.nuxt-devtools-nuxt-button').dispatchEvent('click')
    const client = page.frameLocator('#nuxt-devtools-iframe')
    // It asks for leave to run commands, which the chart does not need.
    await client.getByRole('button', { name: 'Cancel' }).click()
    await client.getByText('Get Started').click()
    const icon = client.locator('a[href*="custom-vue-lifetimes"] img')
    await icon.click()
    await expect.poll(() => icon.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0)
    const chart = client.frameLocator('iframe[src*="__vue-lifetimes"]')
    await chart.locator('.name').getByText('order', { exact: true }).click()
    await chart.getByText('order.ts:4').waitFor()
    await chart.getByRole('button', { name: 'Reset', exact: true }).click()
    await expect.poll(() => page.locator('main p').innerText()).toMatch(/€0$/)
    await chart.locator('.row .mark.reset').waitFor()
  } finally {
    await browser.close()
    server.stop()
  }
})
