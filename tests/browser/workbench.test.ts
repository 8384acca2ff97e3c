import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, serve } from '../support/vite'

let server, browser, page, problems
beforeAll(async () => void ([server, browser] = await Promise.all([serve(WORKBENCH), launch()])))
afterAll(() => Promise.all([browser.close(), server.close()]))
beforeEach(async () => {
  ;({ page, problems } = await newPage(browser))
  // Time passes only when a test says so, however slow the machine is.
  await page.clock.install({ time: 0 })
  await page.clock.pauseAt(3_600_000)
  await page.goto(server.url)
})
afterEach(async () => {
  await page.close()
  expect(problems).toEqual([])
})

const click = async (...names: string[]) => {
  for (const name of names) await page.getByText(name, { exact: true }).first().click()
}
const subscribers = (name: string) =>
  expect.poll(() => page.getByLabel(`${name} subscribers`).innerText())
const text = (selector: string) => expect.poll(() => page.locator(selector).first().innerText())
const field = (label: string) =>
  expect.poll(() => page.getByLabel(label, { exact: true }).inputValue())
const seconds = async () => parseFloat(await page.locator('time').first().innerText())

it('the clock is shared, ends with its last face and starts from zero', async () => {
  await subscribers('clock').toBe('2')
  await page.clock.runFor(3000)
  expect(await seconds()).toBe(3)
  await click('Add a face')
  await subscribers('clock').toBe('3')
  expect(new Set(await page.locator('time').allInnerTexts()).size).toBe(1)
  await click('Remove a face', 'Remove a face', 'Remove a face')
  await subscribers('clock').toBe('no scope')
  await click('Add a face')
  expect(await seconds()).toBe(0)
})

it('the cart survives navigation, and logging out empties it on screen', async () => {
  await click('Cart', 'Log in', 'Add tea', 'Add cake', 'Clock')
  await subscribers('cart').toBe('0')
  await click('Cart')
  await text('article h2').toBe("Member's cart: €8")
  await click('Log out')
  await text('article h2').toBe("Guest's cart: €0")
  await click('Add tea')
  await text('article h2').toBe("Guest's cart: €3")
})

it('the search lasts for its grace time', async () => {
  await click('Search')
  await page.getByLabel('Search', { exact: true }).fill('pea')
  await click('Cart')
  await subscribers('search').toBe('0')
  await page.clock.runFor(4999)
  await click('Search')
  await field('Search').toBe('pea')
  await click('Cart')
  await subscribers('search').toBe('0')
  await page.clock.runFor(5000)
  await subscribers('search').toBe('no scope')
  await click('Search')
  await field('Search').toBe('')
})

it('the destroy label resets the draft', async () => {
  await click('Draft')
  await page.getByLabel('Draft', { exact: true }).fill('Dear all')
  await click('Cart', 'Draft')
  await field('Draft').toBe('Dear all')
  await click('Start over')
  await field('Draft').toBe('')
})

it('the planet follows the route, and leaving aborts its request', async () => {
  await click('Planets', 'venus', 'mars')
  await text('ol').toBe('venus: aborted')
  await page.clock.runFor(1500)
  await text('article').toContain('687 days')
  await text('ol').toBe('venus: aborted\nmars: loaded')
  await subscribers('planet').toBe('1')
  await click('Clock')
  await subscribers('planet').toBe('no scope')
})

it('the two forms keep their state apart', async () => {
  await click('Forms')
  const [billing, shipping] = ['Billing', 'Shipping'].map((name) =>
    page.getByRole('form', { name }),
  )
  await billing.getByLabel('City').fill('Oslo')
  await shipping.getByLabel('City').fill('Lima')
  await billing.getByText('Clear').click()
  await expect
    .poll(() => page.locator('form p').allInnerTexts())
    .toEqual(['No address yet', 'Lima'])
})

it('the inbox follows a logout, and a failed reset is tried again', async () => {
  const loads = async (expected: string) => {
    await text('article').toBe('Loading…')
    await page.clock.runFor(600)
    await text('article').toBe(expected)
  }
  await click('Log in', 'Inbox')
  await loads('Mail for Member')
  await click('Offline', 'Log out')
  await loads('Error: The network is down')
  expect(problems.splice(0)).toEqual([expect.stringContaining('The network is down')])
  await click('Offline', 'Try again')
  await loads('Mail for Guest')
})

it('a hidden tab keeps its state and stops polling', async () => {
  await click('Tabs')
  await text('article').toBe('Polled news 0 times')
  await page.clock.runFor(1000)
  await click('sport')
  await page.clock.runFor(2000)
  await text('article').toBe('Polled sport 4 times')
  await click('news')
  await page.clock.runFor(500)
  await text('article').toBe('Polled news 3 times')
})
