import { preview } from 'vite'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { press } from '../support/desk'
import { run } from '../support/processes'
import { pages } from '../support/samples'
import { scratch } from '../support/vite'

let server, browser
beforeAll(async () => {
  const root = scratch('site')
  // The build fails on a link that leads nowhere.
  await run('.', 'npx', 'vitepress', 'build', 'docs', '--outDir', root)
  server = await preview({
    root,
    configFile: false,
    logLevel: 'silent',
    build: { outDir: '.' },
    preview: { host: '127.0.0.1', port: 0 },
  })
  browser = await launch()
})
afterAll(() => Promise.all([browser?.close(), server?.close()]))

/** In the page: the tables that scroll sideways, and the figures that a line break has split. */
function faultsOfTables() {
  const isSplit = (cell: Element) => {
    const text = document.createRange()
    text.selectNodeContents(cell)
    return text.getClientRects().length > 1
  }
  const cells = [...document.querySelectorAll('td')]
  return [
    ...[...document.querySelectorAll('table')].filter((it) => it.scrollWidth > it.clientWidth + 1),
    ...cells.filter((it) => /^\d[^a-z]*$/i.test(it.textContent) && isSplit(it)),
  ].map((it) => it.textContent.slice(0, 40))
}

describe.each([
  [1280, 'light'],
  [375, 'dark'],
])('the built site, %i pixels wide and %s,', (width, colorScheme) => {
  async function visit(test) {
    const { page, problems } = await newPage(browser, { width, height: 800 }, { colorScheme })
    const hosts = new Set()
    page.on('request', (request) => hosts.add(new URL(request.url()).hostname))
    async function open(name: string) {
      await page.goto(`${server.resolvedUrls.local[0]}${name}.html`)
      await page.waitForFunction('!!document.querySelector("#app").__vue_app__')
    }
    await test(page, open)
    expect([problems, [...hosts].filter(Boolean)]).toEqual([[], ['127.0.0.1']])
    await page.close()
  }

  it('has every page in its sidebar and within the screen, and finds them by search', () =>
    visit(async (page, open) => {
      const names = pages.flatMap((it) => it.match(/^docs\/(.*)\.md$/)?.[1] ?? [])
      for (const name of names) {
        await open(name)
        expect([name, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
          name,
          width,
        ])
        expect([name, await page.evaluate(faultsOfTables)]).toEqual([name, []])
        if (name !== 'index')
          expect(await page.locator(`.VPSidebar a[href="/${name}.html"]`).count()).toBe(1)
      }
      await page.locator('#local-search button').click()
      await page.locator('#localsearch-input').fill('maxUnused')
      await page.locator('.result').getByText('Keeping a few').click()
      await page.waitForURL(/keys\.html#keeping-a-few/)
    }))

  it.each([
    ['localStorage', '/persistence.html'],
    ['logout', '/recipes/login.html'],
    ['memory leak', '/troubleshooting.html'],
    ['getters', '/moving-from-pinia.html'],
    ['v-model', '/troubleshooting.html'],
    ['hmr', '/hot-reload.html'],
  ])('finds the right page first for "%s"', (query, path) =>
    visit(async (page, open) => {
      await open('api')
      await page.locator('#local-search button').click()
      await page.locator('#localsearch-input').fill(query)
      const first = await page.locator('a.result').first().getAttribute('href')
      expect(first.split('#')[0]).toBe(path)
    }),
  )

  it('finds the guide to a logout next to its recipe', () =>
    visit(async (page, open) => {
      await open('api')
      await page.locator('#local-search button').click()
      await page.locator('#localsearch-input').fill('logout')
      await expect
        .poll(() =>
          page.locator('a.result').evaluateAll((all) => all.slice(0, 3).map((it) => it.pathname)),
        )
        .toContain('/logout.html')
    }))

  it('shows each signature without scrolling sideways', () =>
    visit(async (page, open) => {
      await open('api')
      const rights = await page
        .locator('h3 + p code')
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().right))
      expect([rights.length > 20, Math.max(...rights) <= width]).toEqual([true, true])
      for (const name of ['index', 'api', 'limits', 'troubleshooting']) {
        await open(name)
        const scrolling = await page
          .locator('.vp-doc :is(table, pre)')
          .evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth + 1).length)
        if (width < 640) expect([name, scrolling]).toEqual([name, 0])
        await page.screenshot({ path: `tests/.tmp/site-${name}-${width}.png`, fullPage: true })
      }
    }))

  it("names a table's columns, in its head or in each cell", () =>
    visit(async (page, open) => {
      await open('comparison')
      const cells = page.locator('tbody tr').first().locator('td')
      const before = await cells.evaluateAll((all) =>
        all.map((it) => getComputedStyle(it, '::before').content),
      )
      const names = ['vue-lifetimes', 'Pinia', "VueUse's createSharedComposable"]
      const isPhone = width < 640
      expect(before).toEqual(['none', ...names.map((it) => (isPhone ? `"${it}: "` : 'none'))])
      expect(await page.locator('thead').isVisible()).toBe(!isPhone)
    }))

  it("lists the functions in the API page's outline", () =>
    visit(async (page, open) => {
      await open('api')
      if (width < 640) await page.getByRole('button', { name: 'On this page' }).click()
      await expect
        .poll(() => page.locator('.outline-link:visible').allInnerTexts())
        .toEqual(expect.arrayContaining(['defineShared', 'clearLabel', 'persist']))
    }))

  it('changes the landing picture with the theme switch, and has one for a phone', () =>
    visit(async (page, open) => {
      await page.emulateMedia({ colorScheme: 'light' })
      await open('index')
      const shown = page.locator('.vp-doc picture img:visible')
      const picture = async () => {
        await shown.scrollIntoViewIfNeeded()
        return shown.evaluate((it) => it.naturalWidth && it.currentSrc)
      }
      const size = width < 640 ? '-phone' : ''
      await expect.poll(picture).toContain(`/chart${size}.`)
      await page.evaluate(() => scrollTo(0, 0))
      if (width < 640) await page.locator('.VPNavBarHamburger').click()
      await page.locator('.VPSwitchAppearance:visible').click()
      if (width < 640) await page.locator('.VPNavBarHamburger').click()
      await expect.poll(picture).toContain(`/chart-dark${size}.`)
    }))

  it('has its own mark, and a first screen that leads to "Five minutes"', () =>
    visit(async (page, open) => {
      await open('index')
      const icon = await page.locator('link[rel=icon]').evaluate((it) => it.href)
      expect(await (await page.request.get(icon)).text()).toContain('<title>vue-lifetimes')
      const start = page.locator('.pitch').getByText('Get started')
      expect((await start.boundingBox()).y).toBeLessThan(600)
      await start.click()
      await page.getByRole('heading', { name: 'Five minutes' }).waitFor()
    }))

  it.each([
    ['index', ['Remove one', 'Remove one'], 'Add a component'],
    ['getting-started', ['Remove all'], 'Add'],
  ])('ends and starts a scope in the demo on %s', (name, removals, addition) =>
    visit(async (page, open) => {
      await page.clock.install()
      await open(name)
      await page.clock.pauseAt(Date.now() + 60_000)
      const shown = (selector: string) => expect.poll(() => page.locator(selector).allInnerTexts())
      await shown('.demo output').toEqual(['live, consumers: 2'])
      await shown('.stage p').not.toContain('0 s')
      await press(page, ...removals)
      await shown('.demo output').toEqual(['no scope'])
      await press(page, addition)
      await shown('.stage p').toEqual(['0 s'])
    }),
  )

  it('leaves Bob nothing in the logout demo', () =>
    visit(async (page, open) => {
      await open('logout')
      await press(page, 'Log in as Ada')
      await page.getByLabel('Note').fill('secret')
      await press(page, 'Log out Ada', 'Log in as Bob')
      expect(await page.getByLabel('Note').inputValue()).toBe('')
    }))

  it('runs the lifetimes demo', () =>
    visit(async (page, open) => {
      await page.clock.install()
      await open('lifetimes')
      await page.clock.pauseAt(Date.now() + 3_600_000)
      const cards = await page.locator('.demo section').all()
      const states = () => expect.poll(() => page.locator('.demo output').allInnerTexts())
      for (const card of cards) {
        await card.getByRole('button', { name: 'Mount', exact: true }).click()
        await card.getByLabel('Consumer 1').fill('kept')
        await card.getByRole('button', { name: 'Unmount' }).click()
      }
      await states().toEqual(['no scope', 'live, consumers: 0', 'live, consumers: 0'])
      await page.clock.runFor(3000)
      await states().toEqual(['no scope', 'no scope', 'live, consumers: 0'])
      await cards[2].getByRole('button', { name: 'Mount', exact: true }).click()
      expect(await cards[2].getByLabel('Consumer 1').inputValue()).toBe('kept')
    }))

  it('runs the reset demo', () =>
    visit(async (page, open) => {
      await open('reset')
      const inputs = await page.locator('.demo input').all()
      for (const input of inputs) await input.fill('changed')
      await page.locator('.demo footer button').click()
      await expect
        .poll(() => Promise.all(inputs.map((it) => it.inputValue())))
        .toEqual(['Guest', '', 'changed'])
    }))

  it('runs the keys demo', () =>
    visit(async (page, open) => {
      await open('keys')
      const [left, right] = await page.locator('.demo section').all()
      await left.getByText('Likes').click()
      await right.getByText('User 1').click()
      await right.getByText('Likes: 1').waitFor()
      expect(await page.locator('.demo output').innerText()).toBe('live keys: 1')
    }))
})
