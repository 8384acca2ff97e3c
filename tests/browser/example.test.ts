// The example against its backend, as a visitor uses it.
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  it,
  onTestFinished,
} from 'vitest'
import { launch, newPage } from '../support/browser'
import { arriveAt, logIn, logOut, openTicket, press } from '../support/desk'
import { pagePanel } from '../support/panel'
import { EXAMPLE, serve, serveBuilt } from '../support/vite'

const WELCOME = 'Welcome to the help desk'
const OF_ADA = /Ada's secret|Charged twice|two payments|Loom Street|ada@/

let server, browser, page, problems, requests: string[]
beforeAll(async () => void ([server, browser] = await Promise.all([serveBuilt(EXAMPLE), launch()])))
afterAll(() => Promise.all([browser.close(), server.close()]))
beforeEach(async () => {
  ;({ page, problems } = await newPage(browser))
  requests = []
  page.on('request', (it) => it.url().includes('/api/') && requests.push(it.url().split('/api')[1]))
  await page.goto(server.url)
})
afterEach(async () => {
  await page.context().close()
  // The browser logs each answer that is not a success.
  expect(problems.filter((it) => !/status of (401|404|503)/.test(it))).toEqual([])
})

const text = (selector: string, tab = page) =>
  expect.poll(() => tab.locator(selector).first().innerText())
const field = (label: string, tab = page) => tab.getByLabel(label, { exact: true })
const reply = (tab = page) => tab.getByRole('textbox', { name: 'Your reply' })
const setServer = (health: string) => page.getByRole('combobox').selectOption(health)

/** All that a tab shows, has in its fields, or has stored. */
const everything = (tab = page) =>
  tab.evaluate(() =>
    JSON.stringify([
      document.querySelector('#app')!.textContent,
      [...document.querySelectorAll('input, textarea')].map((it) => it['value']),
      { ...localStorage },
      { ...sessionStorage },
    ]),
  )

async function fillForm(subject: string) {
  await press(page, 'New ticket')
  await field('Delivery').check()
  await press(page, 'Next')
  await field('Subject').fill(subject)
  await page.getByRole('textbox', { name: 'What happened?' }).fill('It was <b>wet</b>.')
  await press(page, 'Next')
  await text('dl').toContain(subject)
}

async function leaveTracesOfAda() {
  await logIn(page)
  await field('Search').fill('Charged twice')
  await openTicket(page)
  await reply().fill("Ada's secret")
  await press(page, 'Account')
  await text('dl').toContain('Loom Street')
  await fillForm("Ada's secret")
  expect(await page.evaluate(() => JSON.stringify({ ...localStorage }))).toMatch(OF_ADA)
}

async function expectNothingForBob(tab = page) {
  expect(await everything(tab)).not.toMatch(OF_ADA)
  await logIn(tab, 'Bob')
  await text('.tickets', tab).toContain('kettle')
  expect(await everything(tab)).not.toMatch(OF_ADA)
  await press(tab, 'Account')
  await text('dl', tab).toContain('Harbour Road')
  await press(tab, 'New ticket')
  expect(await field('Delivery', tab).isChecked()).toBe(false)
  await tab.goto(`${server.url}tickets/101`)
  await text('[role=alert]', tab).toContain('no such ticket')
  expect(await everything(tab)).not.toMatch(OF_ADA)
}

describe('nothing of Ada reaches Bob', () => {
  beforeEach(leaveTracesOfAda)

  it('after a logout, which keeps the theme', async () => {
    await press(page, 'Dark theme')
    requests.length = 0
    await logOut(page)
    expect(requests).toEqual(['/logout'])
    await expectNothingForBob()
    expect(await page.evaluate('document.documentElement.style.colorScheme')).toBe('dark')
  })

  it('in a second tab', async () => {
    const other = await page.context().newPage()
    await other.goto(`${server.url}tickets/101`)
    await expect.poll(() => reply(other).inputValue()).toBe("Ada's secret")
    await logOut(page)
    await arriveAt(other, WELCOME)
    await expectNothingForBob(other)
    await text('.tickets').toContain('kettle')
  })

  it('after an expired session', async () => {
    await press(page, 'Expire the session')
    await text('.notice').toContain('has ended the session')
    await press(page, 'Send ticket')
    await arriveAt(page, WELCOME)
    await text('.notice').toContain('Your session has expired')
    await expectNothingForBob()
  })

  it('in a notice, when he logs in in another tab', async () => {
    await press(page, 'Expire the session')
    await text('.notice').toContain('has ended the session')
    await press(page, 'Send ticket')
    await arriveAt(page, WELCOME)
    const other = await page.context().newPage()
    await other.goto(server.url)
    await logIn(other, 'Bob')
    await text('.tickets').toContain('kettle')
    expect(await page.locator('.notice').allInnerTexts()).toEqual([])
  })

  it('with Back after single sign-on', async () => {
    await press(page, 'Account', 'Sign out everywhere')
    await arriveAt(page, 'You are signed out')
    await page.goBack()
    await arriveAt(page, WELCOME)
    await expectNothingForBob()
  })

  it('with Back past his own login, where the browser would use its cache', async () => {
    await press(page, 'Account')
    await text('dl').toContain('Loom Street')
    await press(page, 'Sign out everywhere', 'Return to the help desk')
    await logIn(page, 'Bob')
    await page.evaluate(() => history.go(-2))
    await text('dl').toContain('Harbour Road')
  })

  it('when the server is down at the logout', async () => {
    await setServer('down')
    await logOut(page)
    await text('.notice').toContain('may still be open')
    await setServer('normal')
    await expectNothingForBob()
  })
})

it('a double click on a login or a logout does it once', async () => {
  await page.getByText('Log in as Ada').dblclick()
  await text('.tickets').toContain('Charged twice')
  await page.getByText('Log out').dblclick()
  await arriveAt(page, WELCOME)
  expect(requests).toEqual(['/login', '/tickets', '/logout'])
  expect(await field('Dark theme').getAttribute('aria-pressed')).toBe('false')
})

it('the second click of a double click does not press the button that follows', async () => {
  async function expectSecondClickIgnored(name: string) {
    const button = page.getByRole('button', { name, exact: true })
    await button.hover()
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    // While its request is under way, a button is disabled or has another name.
    expect(await button.getAttribute('aria-disabled')).toBe('false')
  }
  await logIn(page)
  await openTicket(page, 102)
  await setServer('slow')
  await expectSecondClickIgnored('Mark as solved')
  await fillForm('Not yet')
  await expectSecondClickIgnored('Send ticket')
})

it('a user who is not remembered lasts through a reload, and not into a new tab', async () => {
  await field('Remember me').uncheck()
  await logIn(page)
  await page.reload()
  await text('.user').toBe('Ada')
  const other = await page.context().newPage()
  await other.goto(server.url)
  await text('h1', other).toBe(WELCOME)
})

it('the search and a visited ticket are still there on the way back', async () => {
  await logIn(page)
  await field('Search').fill('nothing like it')
  await text('.empty').toContain('No ticket matches')
  await field('Search').fill('charged')
  await openTicket(page)
  await page.goBack()
  await expect.poll(() => field('Search').inputValue()).toBe('charged')
  await openTicket(page)
  expect(requests.filter((it) => it === '/tickets/101')).toHaveLength(1)
})

it('a visited ticket does not contradict the list', async () => {
  await logIn(page, 'Bob')
  await openTicket(page, 201)
  await press(page, 'All tickets')
  await page.evaluate(() =>
    fetch('/api/tickets/201', { method: 'PATCH', body: '{"isOpen":false}' }),
  )
  await press(page, 'Refresh')
  await text('.tickets').not.toContain('Open')
  await page.getByRole('link', { name: '#201' }).click()
  await press(page, 'Reopen')
  await text('.live').toBe('Live')
})

it('what has failed to load is tried again on the next visit', async () => {
  await logIn(page)
  await setServer('down')
  await press(page, 'Refresh')
  await text('[role=alert]').toContain('did not answer')
  await page.getByRole('link', { name: '#101' }).click()
  await arriveAt(page, 'Ticket #101')
  await text('[role=alert]').toContain('did not answer')
  await setServer('normal')
  await press(page, 'All tickets')
  await arriveAt(page, 'Your tickets')
  expect(await page.getByRole('alert').count()).toBe(0)
  await openTicket(page)
  await text('.comments').toContain('two payments')
})

it('a reply survives a reload, and its answer arrives live', async () => {
  await logIn(page)
  await openTicket(page)
  await reply().fill('Never mind')
  await press(page, 'Discard')
  expect(await reply().inputValue()).toBe('')
  await reply().fill('The Visa')
  await page.reload()
  await expect.poll(() => reply().inputValue()).toBe('The Visa')
  await press(page, 'Send')
  await text('.comments').toMatch(/The Visa[^]*Thank you, Ada/)
  expect(await reply().inputValue()).toBe('')
})

it('a reply is sent although the user leaves the page', async () => {
  await logIn(page, 'Bob')
  await openTicket(page, 201)
  await setServer('slow')
  await reply().fill('It does not')
  await press(page, 'Send', 'All tickets')
  await expect
    .poll(() => page.evaluate(() => JSON.stringify({ ...localStorage })))
    .not.toContain('It does not')
  await openTicket(page, 201)
  await text('.comments').toContain('It does not')
})

it('only an open ticket is live, and its stream notices an expired session', async () => {
  await logIn(page)
  await openTicket(page, 102)
  await press(page, 'Mark as solved')
  await expect.poll(() => page.locator('.live').count()).toBe(0)
  await press(page, 'Reopen')
  await text('.live').toBe('Live')
  await press(page, 'Expire the session')
  await text('h1').toBe(WELCOME)
})

it('the form starts over as often as asked, ends when left, and can be sent', async () => {
  await logIn(page)
  for (const leave of [['Start over'], ['Start over'], ['Tickets', 'New ticket']]) {
    await fillForm('A first try')
    await press(page, ...leave)
    await expect.poll(() => field('Delivery').isChecked()).toBe(false)
  }
  await fillForm('A wet parcel')
  await press(page, 'Send ticket')
  await text('.comments').toContain('It was <b>wet</b>.')
  await page.goBack()
  await text('[aria-current=step]').toBe('Topic')
  await press(page, 'Tickets')
  await text('.tickets').toContain('A wet parcel')
})

it.each([
  ['tickets', '.tickets', 'Charged twice'],
  ['tickets/101', '.live', 'Live'],
  ['account', 'dl', 'Loom Street'],
])('/%s says that the server is down, and then that it loads', async (path, selector, shown) => {
  await logIn(page)
  await setServer('down')
  await page.goto(server.url + path)
  await text('[role=alert]').toContain('The server did not answer')
  await setServer('slow')
  await press(page, 'Try again')
  await text('[role=status]').toContain('Loading')
  await text(selector).toContain(shown)
  // The rejection of an async composable goes to the app's error handler too.
  if (path === 'account') problems = problems.filter((it) => !it.includes('did not answer'))
})

it('works by keyboard', async () => {
  async function use(name: string) {
    const focused = () => page.evaluate(() => document.activeElement!.textContent)
    for (let tabs = 0; !(await focused()).includes(name); tabs++) {
      expect(tabs, `Tabs to reach ${name}`).toBeLessThan(8)
      await page.keyboard.press('Tab')
    }
    await page.keyboard.press('Enter')
  }
  await arriveAt(page, WELCOME)
  await use('Log in as Ada')
  await page.locator('.tickets').waitFor()
  await use('Charged twice')
  await text('h1:focus').toBe('Charged twice in March')
})

it('each screen fits a phone, and shows its source', async () => {
  await page.setViewportSize({ width: 375, height: 700 })
  async function check() {
    for (const button of await page.locator('.hint button').all()) {
      await button.dispatchEvent('click')
      await expect.poll(() => button.getAttribute('aria-expanded')).toBe('true')
    }
    await text('.hint pre').toContain('import')
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375)
  }
  await arriveAt(page, WELCOME)
  await check()
  await logIn(page)
  for (const path of ['tickets', 'tickets/101', 'new', 'account', 'nowhere']) {
    await page.goto(server.url + path)
    await page.locator('.hint').waitFor()
    await check()
  }
})

it('as `npm start` serves it, the first screen leads to the panel and the manual', async () => {
  const started = await serve(EXAMPLE)
  onTestFinished(started.close)
  await page.goto(started.url)
  await pagePanel(page).button.waitFor()
  const [manual] = await Promise.all([page.waitForEvent('popup'), press(page, 'The manual')])
  await manual.locator('.pitch').waitFor({ timeout: 120_000 })
  expect(await manual.title()).toContain('vue-lifetimes')
})
