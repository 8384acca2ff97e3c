// The workbench against its backend, in real time.
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, serve } from '../support/vite'

let server, browser, page, problems, requests: string[]
beforeAll(async () => void ([server, browser] = await Promise.all([serve(WORKBENCH), launch()])))
afterAll(() => Promise.all([browser.close(), server.close()]))
beforeEach(async () => {
  ;({ page, problems } = await newPage(browser))
  requests = []
  page.on('request', (it) => it.url().includes('/api/') && requests.push(it.url().split('/api')[1]))
  await page.goto(server.url)
})
afterEach(async () => {
  await page.close()
  expect(problems).toEqual([])
})

const click = async (...names: string[]) => {
  for (const name of names) await page.getByText(name, { exact: true }).first().click()
}
const text = (selector: string) => expect.poll(() => page.locator(selector).first().innerText())
const subscribers = (name: string) => text(`[aria-label="${name} subscribers"]`)

async function logIn() {
  await click('Log in')
  await text('.account span').toBe('Member')
  await click('Account')
  await text('article').toContain('2 teas')
  await text('[aria-label=Email]').toBe('member@example.com')
  requests.length = 0
}

async function expectLoggedOut(...sent: string[]) {
  await text('.account span').toBe('Guest')
  await subscribers('orders').toBe('no scope')
  await page.waitForTimeout(500)
  expect(requests).toEqual(sent)
}

it('a logout tells the server first, and the old user stays away', async () => {
  await logIn()
  await click('Log out')
  await expectLoggedOut('/logout', '/me')
  await text('[aria-label=Email]').toBe('The server knows nobody')
})

it('a 401 logs out once', async () => {
  await logIn()
  await click('Let the session expire')
  await expectLoggedOut('/expire', '/orders', '/me')
  expect(problems.splice(0)).toEqual([expect.stringContaining('401')])
})

it('a logout whose own request gets a 401 ends', async () => {
  await logIn()
  await page.route('**/api/logout', (route) => route.fulfill({ status: 401 }))
  await click('Log out')
  await expectLoggedOut('/logout', '/me')
  expect(problems.splice(0)).toEqual([expect.stringContaining('401')])
})

it('a logout clears the page while the server is down', async () => {
  await logIn()
  await page.route('**/api/**', (route) => route.abort())
  await click('Log out')
  await expectLoggedOut('/logout', '/me')
  await text('[role=alert]').toBe('The server was not told')
})

describe('with a second tab on a guarded page', () => {
  let other
  const shown = (selector: string) => expect.poll(() => other.locator(selector).first().innerText())
  beforeEach(async () => {
    await click('Remember me')
    await logIn()
    other = await page.context().newPage()
    await other.goto(`${server.url}#/orders`)
    await shown('article').toContain('2 teas')
    await other.getByLabel('Remark').fill('unsaved')
  })
  afterEach(() => other.close())

  it('a logout takes it off that page, past its unsaved changes, and loads no orders', async () => {
    other.on('request', (it) => it.url().endsWith('/api/orders') && requests.push('other /orders'))
    await click('Log out')
    await shown('.account span').toBe('Guest')
    await shown('h1').toBe('A logout with a server')
    await expectLoggedOut('/logout', '/me')
  })

  it('a login as someone else reaches it', async () => {
    await click('Orders', 'Switch to Bob')
    await shown('.account span').toBe('Bob')
    await shown('article').toContain('Orders of BOB')
  })

  it('a single sign-off reaches it, and Back shows nobody', async () => {
    await click('Orders', 'Single sign-off')
    await page.waitForURL('**/api/sso-logout')
    await shown('.account span').toBe('Guest')
    await page.goBack()
    await text('.account span').toBe('Guest')
  })
})

it('a user who is not remembered lasts through a reload, and not into a new tab', async () => {
  await logIn()
  await page.reload()
  await text('.account span').toBe('Member')
  const other = await page.context().newPage()
  await other.goto(`${server.url}#/orders`)
  await expect.poll(() => other.locator('h1').innerText()).toBe('A logout with a server')
  await other.close()
})

it('a /me that answers 401 logs a stored user out, once', async () => {
  await logIn()
  await click('Clock')
  await page.evaluate(`fetch('/api/expire', { method: 'POST' }).then(() => {})`)
  await page.route('**/api/orders', (route) => route.fulfill({ json: [] }))
  await click('Account')
  await text('.account span').toBe('Guest')
  await page.waitForTimeout(500)
  expect(requests.filter((it) => it === '/me')).toHaveLength(2)
  expect(problems.splice(0)).toEqual([expect.stringContaining('401')])
})

const note = () => page.getByLabel('Note', { exact: true })

it.each(['Review', 'Pay'])('the note and the quote reach a lazy, slow page by %s', async (link) => {
  await click('Checkout')
  await note().fill('Ring twice')
  await click(link)
  await text('article').toBe('"Ring twice", delivered for €4')
  await page.goBack()
  await expect.poll(() => note().inputValue()).toBe('Ring twice')
  await subscribers('quote').toBe('no scope')
  await click('Clock')
  await subscribers('note').toBe('no scope')
  expect(requests).toEqual(['/quote'])
})

it('what a guard loaded ends when it refuses', async () => {
  await click('Checkout', 'Review')
  await expect.poll(() => requests).toEqual(['/quote'])
  await subscribers('quote').toBe('no scope')
  await subscribers('note').toBe('1')
})

it('an overtaken navigation keeps nothing', async () => {
  await page.route('**/api/quote', () => {})
  await click('Checkout', 'Review')
  await subscribers('quote').toBe('0')
  await click('Clock')
  await subscribers('quote').toBe('no scope')
  await subscribers('note').toBe('no scope')
})

it('the cart lasts through a reload, and not through a logout', async () => {
  await click('Cart', 'Add tea')
  await page.reload()
  await text('article').toContain('€3')
  await click('Clock')
  await page.reload()
  await click('Log in', 'Log out')
  await text('.account span').toBe('Guest')
  expect(await page.evaluate('localStorage.cart')).toBe(undefined)
})
