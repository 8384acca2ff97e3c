import { expect, it } from 'vitest'
import { arriveAt, logIn, logOut, openTicket } from '../support/desk'
import { pagePanel, withPage } from '../support/panel'
import { EXAMPLE, scratch } from '../support/vite'

async function openChart(page) {
  const { button, chart } = pagePanel(page)
  await button.click()
  await chart.locator('.row').first().waitFor()
  return chart
}

// By keyboard, because the label moves with the time.
const selectLastLogout = (chart) => chart.locator('.sweep.logout button').last().press('Enter')

const linesOf = (chart, name: string) =>
  expect.poll(async () => {
    const lines = await chart.getByRole('region', { name }).locator('li').allInnerTexts()
    return lines.map((it) => it.replaceAll('\n', ' | '))
  })

it('tells what a logout of the help desk ended and left, also in a second tab', () =>
  withPage(EXAMPLE, async (page) => {
    await logIn(page)
    await openTicket(page)
    const other = await page.context().newPage()
    await other.goto(new URL('/tickets', page.url()).href)
    await arriveAt(other, 'Your tickets')
    await logOut(page)

    const chart = await openChart(page)
    await selectLastLogout(chart)
    await chart.getByText(/was called by <AppLayout>, at logOut/).waitFor()
    const labelled = [
      'useSession',
      'useTickets',
      'useTicket(101)',
      'useComments(101)',
      'useReply(101)',
    ]
    await linesOf(chart, 'What it ended').toEqual(
      expect.arrayContaining(labelled.map((it) => `${it} | has the label`)),
    )
    await linesOf(chart, 'What it left').toEqual(['useTheme | is stored', 'useNotice'])
    await chart.getByText('The panel cannot see everything').waitFor()

    await chart.locator('.details').getByRole('button', { name: 'useReply(101)' }).click()
    await expect
      .poll(() => chart.locator('.why').innerText())
      .toContain('clearLabel("session") ended it')

    await chart.getByRole('button', { name: 'What it ended and left' }).click()
    await chart.getByRole('heading', { name: 'Logout' }).waitFor()

    const otherChart = await openChart(other)
    await selectLastLogout(otherChart)
    await otherChart.getByText('was called by another tab').waitFor()
  }))

it("leads from a login's report to the logout just before it, and back", () =>
  withPage(EXAMPLE, async (page) => {
    await logIn(page)
    await logOut(page)
    await logIn(page, 'Bob')

    const chart = await openChart(page)
    const caller = () => expect.poll(() => chart.getByText('was called by').innerText())
    await selectLastLogout(chart)
    await caller().toContain('logIn')
    await chart.getByRole('button', { name: 'Earlier logout' }).click()
    await caller().toContain('logOut')
    await chart.getByRole('button', { name: 'Later logout' }).click()
    await caller().toContain('logIn')
    expect(await chart.getByRole('button', { name: 'Later logout' }).isDisabled()).toBe(true)
  }))

const appWith = (entry: string, hasBoundary: boolean) => `
  import { createPinia, defineStore } from 'pinia'
  import { createApp, h, ref } from 'vue'
  import { onReset, useLifetime } from 'vue-lifetimes'
  import { clearLabel, defineKeyed, defineShared, LabelBoundary, resetLabel } from '${entry}'
  import { labelStores } from 'vue-lifetimes/pinia'
  const labels = ['session']
  const useUser = defineShared(() => ({ id: ref(0) }), { labels })
  const useOrder = defineKeyed((id) => ref(id), { labels })
  const useFilter = defineShared(() => ref(''), { labels: ['filters'] })
  const useDraft = defineShared(() => ref(''))
  const useCart = defineShared(() => {
    const user = useUser()
    if (${entry === 'vue-lifetimes'}) onReset(user, useLifetime().reset)
    return ref([])
  })
  const useWishes = defineStore('wishes', () => ({ items: ref([]) }), { labels })
  const useRecent = defineStore('recent', () => ({ items: ref([]) }))
  const using = (name, use) => ({ name, setup: () => (use(), () => null) })
  const Header = using('Header', () => [useUser(), useCart(), useFilter()])
  const Page = using('Page', () => [useOrder(useUser().id), useDraft(), useWishes(), useRecent()])
  const content = () => ${hasBoundary} ? h(LabelBoundary, { label: 'session' }, () => h(Page)) : h(Page)
  createApp({ render: () => [h(Header), content()] }).use(createPinia().use(labelStores)).mount('#app')
  useUser().id.value = 7
  Object.assign(window, { clearLabel, resetLabel })`

const [USER, ORDER] = ['useUser | has the label', 'useOrder(7) | has the label']
const [WISHES, RECENT] = ['Pinia store "wishes" | has the label', 'Pinia store "recent"']
const CART = 'useCart | a cascade from useUser'
const DRAFT = 'useDraft | its last consumer, <Page>, left when the boundary unmounted it'

it.each([
  {
    entry: 'vue-lifetimes',
    hasBoundary: true,
    ended: [USER, ORDER, DRAFT, CART, WISHES],
    left: ['useFilter', '<Header> | holds useUser | holds useCart', RECENT],
  },
  {
    entry: 'vue-lifetimes',
    hasBoundary: false,
    ended: [USER, ORDER, CART, WISHES],
    left: [
      'useFilter',
      'useDraft',
      '<Header> | holds useUser | holds useCart',
      '<Page> | holds useUser | holds useOrder',
      RECENT,
    ],
  },
  {
    entry: 'vue-lifetimes/lite',
    hasBoundary: true,
    ended: [USER, ORDER, DRAFT, WISHES],
    left: ['useCart | uses useUser', 'useFilter', '<Header> | holds useUser', RECENT],
  },
])('gives the true reasons for $entry, with a boundary: $hasBoundary', (it) => {
  const files = { 'src/main.ts': appWith(it.entry, it.hasBoundary) }
  return withPage(scratch('chart-logout', files, EXAMPLE), async (page) => {
    const chart = await openChart(page)
    await page.evaluate("resetLabel('filters')")
    await chart.locator('.sweep:not(.logout) button').press('Enter')
    await chart.getByText('which is no logout').waitFor()
    await linesOf(chart, 'What it reset').toEqual([expect.stringContaining('useFilter')])

    await page.evaluate("clearLabel('session', () => {})")
    await selectLastLogout(chart)
    await linesOf(chart, 'What it ended').toEqual(it.ended)
    await linesOf(chart, 'What it left').toEqual(it.left)
    const components = it.hasBoundary ? 'outside the boundary' : 'that stayed mounted'
    await chart.getByRole('heading', { name: `Components ${components}` }).waitFor()
  })
})
