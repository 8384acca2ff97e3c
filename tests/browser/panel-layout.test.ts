import { expect, it } from 'vitest'
import { openTicket, press } from '../support/desk'
import { deskWithPanel } from '../support/desk-panel'

const openDesk = deskWithPanel()

it('copies a last value', async () => {
  const { page, chart, select } = await openDesk()
  await openTicket(page)
  await select('useReply')
  await page.getByLabel('Your reply').fill('Nearly lost')
  await press(page, 'Discard')
  await chart.getByRole('button', { name: 'Copy text' }).click()
  await chart.getByText('Copied text.').waitFor()
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe('"Nearly lost"')
})

it('moves the selection to the scope that a handle starts next', async () => {
  const { page, chart, select } = await openDesk()
  await openTicket(page)
  await select('useComments')
  await page.goBack()
  await chart.locator('.row.selected.past').waitFor()
  await openTicket(page)
  await chart.locator('.row.selected:not(.past)', { hasText: 'useComments' }).waitFor()
  await chart.getByTitle('Edit connection').waitFor()
  expect(await chart.locator('h3').innerText()).toContain('useComments')
})

it('resizes its panes by pointer and by keyboard', async () => {
  const { page, chart, select } = await openDesk()
  const box = (selector: string) => chart.locator(selector).boundingBox()
  const splitter = (name: string) => chart.getByRole('separator', { name, exact: true })
  await select('useTickets')
  await splitter('Size of the chart and the graph').hover()
  await page.mouse.down()
  await page.mouse.move(700, 700)
  await page.mouse.up()
  expect((await box('.details')).x).toBeCloseTo(700, -1)

  const { width } = await box('.chart')
  await splitter('Size of the chart').press('ArrowLeft')
  expect((await box('.chart')).width).toBeCloseTo(width - 35, -1)

  await page.setViewportSize({ width: 800, height: 900 })
  await chart.locator('.overview [aria-orientation=horizontal]').waitFor()
  const { height } = await box('.chart')
  await splitter('Size of the chart').press('ArrowDown')
  expect((await box('.chart')).height).toBeGreaterThan(height)
})

it('spreads the graph over its room', async () => {
  const { page, chart } = await openDesk()
  const usedShare = () =>
    chart.locator('.graph .scroller').evaluate((room) => {
      const boxes = [...room.querySelectorAll('.node')].map((it) => it.getBoundingClientRect())
      const extent = (from: string, to: string) =>
        Math.max(...boxes.map((it) => it[to])) - Math.min(...boxes.map((it) => it[from]))
      return [
        extent('left', 'right') / room.clientWidth,
        extent('top', 'bottom') / room.clientHeight,
      ]
    })
  for (const width of [1400, 1900]) {
    await page.setViewportSize({ width, height: 900 })
    await expect.poll(async () => Math.min(...(await usedShare()))).toBeGreaterThan(0.8)
    await expect.poll(async () => Math.max(...(await usedShare()))).toBeLessThan(1)
  }
})

it('has a title, a legend and its manual, on a phone and offline', async () => {
  const { page, section, chart, hasFocus } = await openDesk()
  await page.setViewportSize({ width: 360, height: 740 })
  await chart.getByRole('heading', { name: 'Lifetimes', level: 1 }).waitFor()
  await page.context().setOffline(true)
  for (const [name, texts] of Object.entries({
    Legend: ['A hot reload', 'from a holder to what it holds'],
    Manual: ['lifetimes({ devtools: true })', 'Editing state in devtools', '(docs/nuxt.md)'],
  })) {
    const button = chart.getByRole('button', { name })
    await button.click()
    const sheet = chart.getByRole('region', { name })
    for (const text of texts) expect(await sheet.innerText()).toContain(text)
    expect(await sheet.locator('a, img').count()).toBe(0)
    expect(await chart.locator('html').evaluate((it) => it.scrollWidth)).toBe(360)
    await page.keyboard.press('Escape')
    await hasFocus(button).toBe(true)
    expect(await chart.locator('.chart').isVisible()).toBe(true)
    expect(await section.isVisible()).toBe(true)
  }
})
