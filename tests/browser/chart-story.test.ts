import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { openChart, withPanel } from '../support/panel'
import { WORKBENCH, scratch, writeFiles } from '../support/vite'

const shared = (start: number) => `import { ref } from 'vue'
  import { defineShared } from 'vue-lifetimes'
  export const useSaved = defineShared(() => ref(${start}), { labels: ['session', 'filters'] })`

const main = `import { createApp, h, ref } from 'vue'
  import { clearLabel, defineShared, resetLabel } from 'vue-lifetimes'
  import { devtools } from 'vue-lifetimes/devtools'
  import { useSaved } from './saved'
  const useDraft = defineShared(() => ref(0))
  const useMenu = defineShared(() => ref(0))
  const useLeased = defineShared(() => ref(0))
  const useKept = defineShared(() => ref(0), { destroy: false, labels: ['session'] })
  const key = ref(0)
  const Page = { name: 'Page', setup: () => (useDraft(), () => null) }
  createApp({ setup: () => (useSaved(), () => h(Page, { key: key.value })) }).use(devtools).mount('#app')
  function openMenu() { useMenu() }
  function takeLease() { useLeased.acquire() }
  openMenu(), takeLease(), useKept()
  Object.assign(window, { key, clearLabel, resetLabel })`

const overlaps = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom

it('tells of restarts, unheld scopes, clears and hot reloads, wide and narrow', () => {
  const root = scratch('story', { 'src/main.ts': main, 'src/saved.ts': shared(0) }, WORKBENCH)
  return withPanel(root, async (page, { client }) => {
    const chart = await openChart(client)
    const details = async (name: string) => {
      await chart.locator('.name').getByText(name, { exact: true }).click()
      return chart.locator('.details').innerText()
    }
    await page.evaluate('key.value++')
    await page.waitForTimeout(1000)
    writeFiles(root, { 'src/saved.ts': shared(1) })
    await chart.locator('.track .mark.reload').waitFor()
    expect(await chart.locator('.track .mark.reset').count()).toBe(0)
    await details('useSaved')
    await chart.locator('.state').waitFor()
    expect(await chart.locator('.ended').count()).toBe(0)
    await page.keyboard.press('Escape')
    await page.waitForTimeout(1000)
    await page.evaluate("resetLabel('filters'), clearLabel('session')")
    await chart.locator('.flagged em').getByText('cleared').waitFor({ state: 'attached' })
    await chart.locator('.row.flagged .mark.reset').waitFor()
    await page.waitForTimeout(1500)

    const restart = chart.locator('.track .ending.restart')
    expect(await restart.getAttribute('title')).toContain('restarted: its last consumer left')
    expect(await details('useDraft')).toContain('ended: its last consumer left')
    expect(await details('useLeased')).toContain('a lease taken at takeLease (src/main.ts)')
    expect(await details('useKept')).toContain('A logout of "session" has cleared it')
    await chart.getByText('nobody holds it, started by openMenu (src/main.ts)').waitFor()

    const boxes = (selector: string) =>
      chart
        .locator(selector)
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()))
    for (const width of [1400, 680]) {
      await page.setViewportSize({ width, height: 800 })
      expect(await details('useMenu')).toMatch(/Started by\s+openMenu/)
      await page.waitForTimeout(300)
      const texts = await boxes('.tick, .sweep span, .stretch b, .track .mark.reload')
      const marks = await boxes('.track .mark.reset')
      const covered = texts.filter((a) =>
        [...texts, ...marks].some((b) => a !== b && overlaps(a, b)),
      )
      expect(covered).toEqual([])
      const [box] = await boxes('.details')
      expect(box.bottom).toBeLessThanOrEqual(
        await chart.locator('html').evaluate(() => innerHeight + 1),
      )
      for (const colorScheme of ['light', 'dark']) {
        await page.emulateMedia({ colorScheme })
        await page.waitForTimeout(300)
        const path = `tests/.tmp/chart-${width}-${colorScheme}.png`
        await page.locator('#vue-devtools-iframe').screenshot({ path })
      }
    }
  })
})

it('says where to look when its scripts are blocked', async () => {
  const browser = await launch()
  try {
    const { page } = await newPage(browser)
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">`
    await page.setContent(policy + readFileSync('dist/devtools/tab.html', 'utf8'))
    expect(await page.locator('#app').innerText()).toContain('Open the Lifetimes inspector')
  } finally {
    await browser.close()
  }
})
