// A logout with several tabs, in Chromium and in Firefox.
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Browser, BrowserContext, Page } from 'puppeteer-core'
import { build, type Rolldown } from 'vite'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { launchForTabs } from '../support/browser'
import { sleep } from '../support/env'

/** Longer than a tab waits before it removes what is old. */
const AFTER_LAG_MS = 2600

let server: Server, origin: string
/** Whom the server takes the user for, and how often it has been asked for orders. */
let backend: { user: string; requests: number }

// Built, because a dev server's socket would keep the page out of the back/forward cache.
beforeAll(async () => {
  const { output } = (await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      rolldownOptions: { input: 'tests/browser/pages/tabs.js', output: { format: 'iife' } },
    },
  })) as Rolldown.RolldownOutput
  server = createServer(async ({ url }, response) => {
    const send = (text: string, type = 'html') =>
      response.setHeader('content-type', `text/${type}`).end(text)
    if (url === '/app.js') return send(output[0].code, 'javascript')
    if (url === '/help') return send('<p>Another page</p>')
    if (url === '/orders') {
      backend.requests++
      return send(backend.user && `orders of ${backend.user}`, 'plain')
    }
    if (url !== '/sso-logout') return send('<div id="app"></div><script src="/app.js"></script>')
    await sleep(700)
    backend.user = ''
    response.writeHead(302, { location: '/help' }).end()
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
})
afterAll(() => void server.close().closeAllConnections())

/** Asks until the answer is right, also while the tab is between two pages. */
const ask = (tab: Page, code: string) => expect.poll(() => tab.evaluate(code))
const text = (tab: Page) => ask(tab, 'document.body.innerText.trim()')

describe.each(['chrome', 'firefox'] as const)('in %s', (name) => {
  let browser: Browser, profile: BrowserContext, problems: unknown[]
  beforeAll(async () => void (browser = await launchForTabs(name)))
  afterAll(() => browser.close())
  beforeEach(async () => {
    backend = { user: 'Ada', requests: 0 }
    problems = []
    profile = await browser.createBrowserContext()
  })
  afterEach(async () => {
    await profile.close()
    expect(problems).toEqual([])
  })

  async function open(query = '') {
    const tab = await profile.newPage()
    tab.on('pageerror', (error) => problems.push(error))
    await tab.goto(`${origin}/?${query}`)
    return tab
  }

  async function twoTabsOfAda() {
    const [first, second] = [await open(), await open()]
    await first.evaluate(`shop.logIn('Ada')`)
    await ask(second, 'shop.shown()').toBe('Ada,Ada')
    await second.evaluate(`shop.token.value = 'Ada'`)
    return [first, second]
  }

  async function expectAdaGone(...tabs: Page[]) {
    for (const tab of tabs) await ask(tab, `[shop.shown(), shop.stored('Ada')]`).toEqual(['', 0])
  }

  it('calls onRemoteClear in the other tab only, once the server has been told', async () => {
    const [leader, follower] = await twoTabsOfAda()
    await leader.evaluate('void shop.logOut(() => new Promise((done) => (window.told = done)))')
    await sleep(300)
    expect(await follower.evaluate('shop.remoteClears')).toEqual([])
    await leader.evaluate('told()')
    await expectAdaGone(leader, follower)
    expect(await follower.evaluate('shop.remoteClears')).toEqual(['session'])
    expect(await leader.evaluate('shop.remoteClears')).toEqual([])
  })

  it('a boundary takes the old page away in every tab, with all that it writes late', async () => {
    const [leader, follower] = [await open('boundary'), await open('boundary')]
    const shows = (tab: Page) => ask(tab, 'document.body.textContent')
    await leader.evaluate(`shop.logIn('Ada')`)
    await follower.evaluate(`void shop.type('by Ada')`)
    await shows(follower).toBe('[Ada] [][by Ada] []')
    await leader.evaluate('void shop.logOut(() => new Promise((done) => (window.told = done)))')
    for (const tab of [leader, follower]) await shows(tab).toBe('One moment')
    await leader.evaluate('told()')
    for (const tab of [leader, follower]) await shows(tab).toBe('[] [][] []')
    await leader.evaluate(`shop.logIn('Bob')`)
    await follower.evaluate('shop.saveLate()')
    for (const tab of [leader, follower]) await shows(tab).toBe('[Bob] [][] []')
    await ask(follower, `[shop.stored('Ada'), shop.errors]`).toEqual([0, []])
  })

  it('a boundary stays closed on the way to single sign-on, and opens after Back', async () => {
    const tab = await open('boundary&orders')
    await ask(tab, 'document.body.textContent').toBe('[] [orders of Ada][] []')
    await tab.evaluate(`void shop.logOut(() => location.assign('/sso-logout'))`)
    await text(tab).toBe('Another page')
    expect(backend.requests).toBe(1)
    await tab.evaluate('history.back()')
    await ask(tab, 'document.body.textContent').toBe('[] [][] []')
  })

  it('erases the keys that two tabs wrote at the same moment', async () => {
    const [first, second, third] = [await open(), await open(), await open()]
    for (const [id, tab] of [first, second].entries()) {
      await tab.evaluate(`void (new BroadcastChannel('push').onmessage = ({ data }) =>
        (shop.useThread('${id}:' + data).value = 'Ada'))`)
    }
    await third.evaluate(
      `for (let nth = 0; nth < 60; nth++) new BroadcastChannel('push').postMessage(nth)`,
    )
    await ask(third, `shop.stored('Ada')`).toBe(120)
    await Promise.all([first.close(), second.close()])
    await third.evaluate('shop.logOut()')
    expect(await third.evaluate(`shop.stored('Ada')`)).toBe(0)
  })

  it("starts no run with the old user, though the message overtakes the storage's change", async () => {
    const [leader, follower] = [await open(), await open()]
    for (let round = 1; round <= 5; round++) {
      await leader.evaluate(`shop.user.value = 'Ada'`)
      await ask(follower, 'shop.user.value').toBe('Ada')
      // A large write widens the gap.
      await leader.evaluate(
        'localStorage.cache = String(Math.random()).repeat(50000), shop.logOut()',
      )
      await ask(follower, 'shop.starts.length').toBe(round + 1)
    }
    expect(await follower.evaluate('shop.starts')).not.toContain('Ada')
  })

  it("leaves the next user's data when it hears late, and writes first", async () => {
    const [leader, late] = await twoTabsOfAda()
    const dialog = new Promise<{ accept(): unknown }>((resolve) => late.once('dialog', resolve))
    const answered = late.evaluate(`confirm('Sure?'), shop.user.value = 'Ada again'`)
    await dialog
    await leader.evaluate(`shop.logOut().then(() => shop.logIn('Bob'))`)
    await (await dialog).accept()
    await answered
    await sleep(AFTER_LAG_MS)
    expect(await leader.evaluate('shop.shown()')).toBe('Bob,Bob,Bob')
    for (const tab of [late, await open()]) {
      await ask(tab, `[shop.shown(), shop.stored('Ada')]`).toEqual(['Bob,Bob', 0])
    }
  })

  it.each(['a link', 'Back'])('logs out a tab that was away, and returns by %s', async (way) => {
    const [leader, away] = await twoTabsOfAda()
    await away.goto(`${origin}/help`)
    await leader.evaluate('shop.logOut()')
    await ask(away, `localStorage.getItem('user')`).toBe(null)
    await away.evaluate(way === 'Back' ? 'history.back()' : `location.assign('/')`)
    await expectAdaGone(away)
  })

  it('never writes an older version over a newer one', async () => {
    const [older, newer] = [await open('version=0'), await open('version=1')]
    for (const nth of [1, 2]) {
      await newer.evaluate(`shop.notes.value.push('new ${nth}')`)
      await ask(older, `shop.stored('new ${nth}')`).toBe(1)
      await older.evaluate(`shop.notes.value.push('old ${nth}')`)
    }
    await ask(await open('version=1'), 'shop.notes.value.join()').toBe('new 1,new 2')
  })

  it('logs out with a full storage', async () => {
    const [leader, away] = await twoTabsOfAda()
    await away.goto(`${origin}/help`)
    await leader.evaluate(`for (let size = 2 ** 22, nth = 0; size >= 1; ) {
      try { localStorage.setItem(nth, '.'.repeat(size)), nth++ } catch { size /= 2 }
    }`)
    await leader.evaluate('shop.logOut()')
    await ask(away, `localStorage.getItem('user')`).toBe(null)
    await away.goto(origin)
    await expectAdaGone(leader, away)
  })

  it("holds after the app's own localStorage.clear()", async () => {
    const [leader, away] = await twoTabsOfAda()
    await away.goto(`${origin}/help`)
    await leader.evaluate(
      `shop.logOut().then(() => (localStorage.clear(), location.assign('/help')))`,
    )
    await text(leader).toBe('Another page')
    await ask(away, `Object.keys(localStorage)`).toEqual(['vue-lifetimes:reset:session'])
    await away.goto(origin)
    await expectAdaGone(away)
  })

  it('holds through a reload in meanwhile', async () => {
    const [leader, follower] = await twoTabsOfAda()
    await leader.evaluate('window.isOld = true, void shop.logOut(() => location.reload())')
    await ask(leader, 'window.isOld ?? shop.starts').toEqual([''])
    await expectAdaGone(follower, leader)
  })

  it('loads and stores nothing on the way to a single sign-on logout', async () => {
    const tab = await open('orders')
    await text(tab).toBe('[] [orders of Ada]')
    await tab.evaluate(`void shop.logOut(() => location.assign('/sso-logout'))`)
    await text(tab).toBe('Another page')
    expect(backend.requests).toBe(1)
    expect(await tab.evaluate(`localStorage.getItem('orders')`)).toBe(null)
  })

  it('shows no old user after Back from there, and logs out again', async () => {
    const tab = await open('orders')
    await tab.evaluate(`shop.logIn('Ada')`)
    await text(tab).toBe('[Ada] [orders of Ada]')
    await tab.evaluate(`void shop.logOut(() => new Promise(() => location.assign('/sso-logout')))`)
    await text(tab).toBe('Another page')
    await tab.evaluate('history.back()')
    await text(tab).toBe('[] []')
    if (name === 'chrome') expect(await tab.evaluate('shop.isRestored')).toBe(true)
    await expectAdaGone(tab)

    await tab.evaluate(`shop.logIn('Bob')`)
    await tab.evaluate('shop.logOut()')
    await ask(tab, `[shop.shown(), shop.stored('Bob')]`).toEqual(['', 0])
  })
})
