import { expect, it } from 'vitest'
import { openChart, withPanel } from '../support/panel'
import { WORKBENCH, scratch } from '../support/vite'

const texts = (locator) => expect.poll(() => locator.allInnerTexts())
const rowOf = (chart, name: string) =>
  chart.locator('.row').filter({ has: chart.getByText(name, { exact: true }) })
const clickIn =
  (page) =>
  async (...names: string[]) => {
    for (const name of names)
      await page.getByText(name, { exact: true }).first().dispatchEvent('click')
  }

it('draws lifetimes and holders, filters, and acts, by mouse and by keyboard', () =>
  withPanel(WORKBENCH, async (page, { client }) => {
    const [chart, click] = [await openChart(client), clickIn(page)]
    await click('Search')
    await rowOf(chart, 'search').waitFor()
    await click('Log in', 'Cart', 'Add tea', 'Log out')
    await texts(chart.locator('.name')).toEqual(['user', 'clock', 'search', 'cart'])
    await texts(chart.locator('.row.past .name')).toContain('clock')
    await rowOf(chart, 'search').locator('.grace').waitFor()

    // One line, from the first row that the label hit to the last.
    await texts(chart.locator('.sweep')).toEqual(['session'])
    const [line, top, bottom] = await chart
      .locator('body')
      .evaluate(() =>
        ['.sweep', '.row:nth-of-type(2) .mark', '.row:nth-of-type(5) .mark'].map((it) =>
          document.querySelector(it)!.getBoundingClientRect().toJSON(),
        ),
      )
    for (const mark of [top, bottom]) {
      expect([
        line.x > mark.left && line.x < mark.right,
        line.top < mark.bottom && line.bottom > mark.top,
      ]).toEqual([true, true])
    }

    await chart.locator('.name').first().focus()
    await page.keyboard.press('Enter')
    await expect
      .poll(() =>
        chart
          .locator('.chain')
          .evaluateAll((all) =>
            all.map((it) => [...it.children].map((link) => link.textContent).join()),
          ),
      )
      .toEqual(['<AccountMenu>,user', '<CartPage>,cart,user'])
    expect(await chart.locator('.node.on').count()).toBe(4)
    await page.keyboard.press('End')
    await texts(chart.locator('h3')).toEqual(['cart'])
    await click('Add tea')
    await chart.getByRole('button', { name: 'Reset', exact: true }).press('Enter')
    await texts(page.locator('article h2')).toEqual(["Guest's cart: €0"])
    await chart.getByRole('button', { name: 'Dispose' }).click()
    await chart.getByText('disposed under its consumers').waitFor()

    await chart.getByLabel('Filter').fill('sess')
    await texts(chart.locator('.name')).toEqual(['user', 'cart'])
    await chart.getByLabel('Filter').fill('')
    await click('Log in')
    await chart.getByLabel('Label', { exact: true }).selectOption('session')
    await chart.getByText('Reset label').click()
    await texts(page.locator('.account span')).toEqual(['Guest'])

    const background = () =>
      chart.locator('html').evaluate((it) => getComputedStyle(it).backgroundColor)
    expect(await background()).toBe('rgb(255, 255, 255)')
    await page.emulateMedia({ colorScheme: 'dark' })
    await expect.poll(background).toBe('rgb(18, 18, 18)')
  }))

it('hears only its own page, also in the separate window and after a reload', () =>
  withPanel(WORKBENCH, async (page) => {
    const separate = await page.context().newPage()
    await separate.goto(new URL('/__devtools__/', page.url()).href)
    const chart = await openChart(separate)
    await texts(chart.locator('.name')).toEqual(['user', 'clock'])
    await clickIn(page)('Cart')
    await texts(chart.locator('.name')).toEqual(['user', 'clock', 'cart'])
    await page.reload()
    await texts(chart.locator('.name')).toEqual(['user', 'cart'])

    // A window that the page opens gets a copy of its session's storage.
    const [other] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate('void open("/#/draft")'),
    ])
    await other.getByLabel('Draft', { exact: true }).waitFor()
    const channelOf = (it) => it.evaluate('__VUE_LIFETIMES_CHANNEL__')
    expect(await channelOf(other)).not.toBe(await channelOf(page))
  }))

it('groups 1,000 keys, keeps text as text, and asks nothing while it is closed', () => {
  const main = `
    import { createApp, h, ref } from 'vue'
    import { defineKeyed, resetLabel } from 'vue-lifetimes'
    import { devtools } from 'vue-lifetimes/devtools'
    const html = '"><img class="injected" src="data:,">'
    const useRow = defineKeyed(() => ref(0), { name: html, labels: [html] })
    const Row = { name: html, props: ['id'], setup: (props) => (useRow(props.id || html), () => null) }
    createApp({ render: () => Array.from({ length: 1000 }, (_, id) => h(Row, { id })) }).use(devtools).mount('#app')
    resetLabel(html)
    window.asked = 0
    new BroadcastChannel(window.__VUE_LIFETIMES_CHANNEL__).onmessage = () => window.asked++`
  return withPanel(
    scratch('crowd', { 'src/main.ts': main }, WORKBENCH),
    async (page, { client, tab }) => {
      expect(await page.evaluate('asked')).toBe(0)
      const chart = await openChart(client)
      await texts(chart.locator('.count')).toEqual(['1,000 live'])
      expect([await chart.locator('.node').count(), await chart.locator('.sweep').count()]).toEqual(
        [2, 1],
      )
      await chart.locator('.name').press('ArrowRight')
      await expect.poll(() => chart.locator('.row').count()).toBe(100)
      await chart.locator('.name').nth(1).click()
      await texts(chart.locator('h3')).toEqual([expect.stringContaining('<img class="injected"')])
      await chart.getByLabel('Filter').fill('(999)')
      await texts(chart.locator('.name')).toEqual([expect.stringContaining('(999)')])
      expect(await chart.locator('img').count()).toBe(0)

      const isAsking = async () => {
        const before = await page.evaluate('asked')
        await page.waitForTimeout(800)
        return (await page.evaluate('asked')) > before
      }
      await expect.poll(isAsking).toBe(true)
      await tab.click()
      await expect.poll(isAsking).toBe(false)
      await openChart(client)
      await page.locator('.vue-devtools__anchor-btn.panel-entry-btn').dispatchEvent('click')
      await expect.poll(isAsking).toBe(false)
    },
  )
})
