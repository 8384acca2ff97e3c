import { readFileSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, scratch, serve, viteConfig } from '../support/vite'

let server, browser, page, problems
beforeAll(async () => {
  const main = readFileSync('tests/browser/pages/stored.js', 'utf8')
  const root = scratch(
    'stored',
    { 'src/main.ts': main, 'vite.config.mjs': viteConfig(true) },
    WORKBENCH,
  )
  ;[server, browser] = await Promise.all([serve(root), launch()])
})
afterAll(() => Promise.all([browser.close(), server.close()]))
beforeEach(async () => void ({ page, problems } = await newPage(browser)))
afterEach(async () => {
  await page.context().close()
  expect(problems).toEqual([])
})

const shows = (tab, text: string, selector = 'p') =>
  expect.poll(() => tab.locator(selector).innerText()).toBe(text)
const ask = (tab, code: string) => expect.poll(() => tab.evaluate(code))

describe.each(['local', 'idb'])('with %s storage', (kind) => {
  async function open(tab = page, more = '') {
    await tab.goto(`${server.url}?${kind}${more}`)
    await ask(tab, 'window.shop?.ready?.value').toBe(true)
    return tab
  }

  it("keeps each of a tick's writes and its types, and adds a later release's field", async () => {
    await open()
    await page.evaluate(`shop.cart.value.items.push('tea'), shop.cart.value.items.push('cake'),
      shop.cart.value.at = new Date(5), shop.flush()`)
    await open(page, '&next')
    await shows(page, '[tea,cake]')
    expect(
      await page.evaluate(
        '[shop.cart.value.at.getTime(), [...shop.cart.value.coupons], shop.writes()]',
      ),
    ).toEqual([5, ['added'], 0])
  })

  it('keeps a write that closes its component', async () => {
    await open()
    await page.evaluate(`shop.cart.value.items.push('saved'), shop.isOpen.value = false`)
    await ask(page, 'shop.storedKeys()').toContain('cart')
    await shows(await open(), '[saved]')
  })

  it.runIf(kind === 'local')('keeps a write that reloads the page', async () => {
    await open()
    const loaded = page.waitForEvent('load')
    await page.evaluate(`shop.cart.value.items.push('last'), location.reload()`)
    await loaded
    await shows(page, '[last]')
  })

  it.each(['clearLabel', 'resetLabel'])(
    '%s erases, also a write that is waiting, in every tab',
    async (logOut) => {
      await open()
      const other = await open(await page.context().newPage())
      await other.evaluate(`shop.user.value = 'Ada'`)
      await page.evaluate(`shop.cart.value.items.push('tea')`)
      await shows(other, '[tea]')
      await other.waitForTimeout(200)
      expect(await other.evaluate('shop.writes()')).toBe(0)

      await page.evaluate(
        `shop.cart.value.items.push('late'), shop.flush(), shop.cart.value.items.push('later'), shop.${logOut}('session')`,
      )
      await shows(other, 'guest', 'h1')
      for (const tab of [page, other]) await shows(tab, '[]')
      await page.waitForTimeout(200)
      expect(await page.evaluate('shop.storedKeys()')).toEqual([])
      await shows(await open(), '[]')
    },
  )

  it("another tab waits for the server too, and leaves the next user's data", async () => {
    await open()
    const other = await open(await page.context().newPage())
    await other.evaluate(`shop.user.value = 'Ada'`)
    await page.evaluate(`void shop.clearLabel('session', () => new Promise((done) => (window.told = done)))
      .then(() => shop.flush()).then(() => shop.cart.value.items.push('Bob'))`)
    await other.waitForTimeout(300)
    await shows(other, 'Ada', 'h1')
    await page.evaluate('told()')
    await shows(other, 'guest', 'h1')
    await shows(other, '[Bob]')
    await shows(await open(), '[Bob]')
  })

  it('goes on with a full storage, and writes once there is room', async () => {
    const session = await page.context().newCDPSession(page)
    const limit = (quotaSize?: number) =>
      session.send('Storage.overrideQuotaForOrigin', {
        origin: new URL(server.url).origin,
        quotaSize,
      })
    await limit(200_000)
    await open()
    await page.evaluate(`shop.cart.value.items.push('tea'), shop.flush()`)
    await page.evaluate(
      `shop.cart.value.photo = Array.from({ length: 600_000 }, () => Math.random()).join(), shop.flush()`,
    )
    expect(await page.evaluate('[shop.error.value.name, shop.errors]')).toEqual([
      'QuotaExceededError',
      [expect.stringContaining("cart: could not write 'cart'")],
    ])
    await page.evaluate(
      `delete shop.cart.value.photo, shop.cart.value.items.push('cake'), shop.flush()`,
    )
    await shows(await open(), '[tea,cake]')
  })
})
