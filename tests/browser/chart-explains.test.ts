import { expect, it } from 'vitest'
import { logIn, openTicket, press } from '../support/desk'
import { pagePanel, withPage } from '../support/panel'
import { EXAMPLE, scratch } from '../support/vite'

async function openChart(page) {
  const { button, chart } = pagePanel(page)
  await button.click()
  const row = (name: string) =>
    chart.locator('.row').filter({ has: chart.getByText(name, { exact: true }) })
  return {
    chart,
    row,
    select: (name: string) => row(name).locator('.name').click(),
    text: (selector: string) =>
      expect.poll(async () => (await chart.locator(selector).allInnerTexts()).join('\n')),
  }
}

it('says why each scope of the help desk is alive, and who has changed it', () =>
  withPage(
    EXAMPLE,
    async (page) => {
      await logIn(page)
      const { row, select, text } = await openChart(page)
      await select('useTickets')
      await text('.why').toContain('It ends 15 s after that one leaves.')
      await press(page, 'Refresh')
      await text('.changes').toContain('useTickets.load()')

      await openTicket(page)
      const key = row('useComments(101)').locator('.long :last-child')
      expect(await key.evaluate((it) => [it.textContent, it.scrollWidth - it.clientWidth])).toEqual(
        ['(101)', 0],
      )
      await text('.why').toMatch(/^Ends in 1?\d s, when destroyAfter runs out/)
      expect(await row('useTickets').locator('.status').innerText()).toBe('expiring')
      await select('useTicket(101)')
      await text('.chain').toContain('an effect scope in <TicketPage>')
      await text('.changes').toContain('load()')
      await press(page, 'Account')
      await text('.why').toMatch(/^The only unused key. maxUnused keeps 5/)

      const other = await page.context().newPage()
      await other.goto(page.url())
      await press(other, 'Dark theme')
      await select('useTheme')
      await text('.why').toContain('because destroy is false')
      await text('.changes').toMatch(/another tab\s+isDark false → true/)
    },
    1100,
  ))

const main = `import { createPinia, defineStore } from 'pinia'
  import { createApp, effectScope, ref } from 'vue'
  import { defineKeyed, defineShared } from 'vue-lifetimes'
  import { createPersistence, persist } from 'vue-lifetimes/persist'
  const useRates = defineShared(() => ref(0))
  const useKept = defineShared(() => ref(0), { destroy: false })
  const useSearch = defineKeyed(() => ref([]))
  const storage = {
    getItem: async (key) => localStorage.getItem(key),
    setItem: async (key, text) => localStorage.setItem(key, text),
    removeItem: async (key) => localStorage.removeItem(key),
  }
  const useNote = defineShared(() => {
    const text = ref('')
    return { text, flush: persist('note', text, { storage }).flush }
  })
  const useCart = defineStore('cart', () => (useRates(), {}))
  const search = (page) => useSearch({ about: 'printer '.repeat(12), page, sort: 'newest '.repeat(9) })
  createApp({ setup: () => (useCart(), search(1), search(2), () => null) })
    .use(createPinia()).use(createPersistence()).mount('#app')
  effectScope().run(function startPolling() { useRates() })
  useKept.acquire().release()
  window.storeAndReopen = async () => {
    const lease = useNote.acquire()
    lease.value.text.value = 'Call Ada'
    await lease.value.flush()
    lease.release()
    useNote.acquire()
  }`

it('names stores, effect scopes and stored values, and tells long keys apart', () =>
  withPage(scratch('chart-explains', { 'src/main.ts': main }, EXAMPLE), async (page) => {
    const { chart, select, text } = await openChart(page)
    await select('useKept')
    await text('.why').toMatch(/^Kept, because destroy is false/)
    await select('useRates')
    await text('.chain').toContain('Pinia store "cart"')
    await text('.chain').toContain('an effect scope at startPolling (src/main.ts)')

    await page.evaluate('storeAndReopen()')
    await select('useNote')
    await text('.changes').toMatch(/a stored value\s+text "" → "Call Ada"/)

    await page.setViewportSize({ width: 600, height: 800 })
    const keys = chart.locator('.name .long :last-child')
    expect(await keys.allInnerTexts()).toEqual(['(…"page":1…)', '(…"page":2…)'])
    expect(await keys.last().evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0)
    await text('.graph').toContain('useSearch(…"page":2…)')
    await keys.last().click()
    const key = { about: 'printer '.repeat(12), page: 2, sort: 'newest '.repeat(9) }
    await text('.whole-key').toBe(JSON.stringify(key))
  }))
