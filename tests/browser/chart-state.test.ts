import { expect, it } from 'vitest'
import { pagePanel, withPage } from '../support/panel'
import { WORKBENCH, scratch, viteConfig } from '../support/vite'

const main = `import { computed, createApp, EffectScope, onScopeDispose, ref } from 'vue'
  import { clearLabel, defineShared } from 'vue-lifetimes'
  import { defineShared as defineLite } from 'vue-lifetimes/lite'
  const labels = ['session']
  const useTable = defineShared(() => {
    const rows = ref(Array.from({ length: 10_000 }, (_, id) => ({ id, done: false })))
    const filter = ref({ text: '<b>a</b>', since: new Date(0), limit: undefined })
    return { rows, filter, done: computed(() => rows.value.filter((it) => it.done).length) }
  })
  const useKept = defineShared(() => {
    const note = ref('')
    onScopeDispose(() => (note.value = 'wiped'))
    return note
  }, { labels, destroy: false })
  const useWaiting = defineShared(() => ref(''), { labels, destroyAfter: 600_000 })
  const useLite = defineLite(() => ref(''), { labels })
  createApp({ setup: () => (useTable(), useLite(), () => null) }).mount('#app')
  window.isListening = () => !!EffectScope[Symbol.for('vue-lifetimes.before-end')]
  window.table = useTable()
  window.logOut = (text) => {
    for (const use of [useKept, useWaiting, useLite]) use().value = text
    return clearLabel('session')
  }`

it('shows and edits state, and keeps last values only while it is open', () => {
  const config = viteConfig(true).replace('lifetimes()', 'lifetimes({ devtools: true })')
  const root = scratch('chart-state', { 'src/main.ts': main, 'vite.config.mjs': config }, WORKBENCH)
  return withPage(root, async (page) => {
    const { button, chart } = pagePanel(page)
    const texts = (selector: string) => expect.poll(() => chart.locator(selector).allInnerTexts())
    const select = (name: string) => chart.locator('.name').getByText(name).click()
    const edit = async (path: string, json: (draft: string) => string) => {
      await chart.getByTitle(`Edit ${path}`, { exact: true }).press('Enter')
      const input = chart.getByLabel(`${path}, as JSON`)
      await input.fill(json(await input.inputValue()))
      await input.press('Enter')
    }
    await page.evaluate("logOut('unseen')")
    await button.click()
    await select('useTable')
    await chart.getByLabel('Expand rows').click()
    await chart.getByRole('button', { name: 'Next' }).click()
    await chart.getByLabel('Expand rows.125').click()
    await edit('rows.125.done', () => 'true')
    await texts('.state li:last-child span.value').toEqual(['1'])
    await texts('.changes').toEqual([expect.stringMatching(/in the devtools\s+rows\[125\]\.done/)])
    await edit('filter', (draft) => draft.replace('a<', 'b<'))
    await expect
      .poll(() => page.evaluate('({ ...table.filter.value })'))
      .toStrictEqual({ text: '<b>b</b>', since: new Date(0), limit: undefined })
    await edit('filter', () => 'no JSON')
    await texts('[role=alert]').toEqual([expect.stringContaining('Not JSON')])
    expect(await chart.locator('.details b').count()).toBe(0)

    await page.evaluate("logOut('Ada')")
    for (const name of ['useKept', 'useWaiting', 'useLite']) {
      await select(name)
      await texts('h3').toEqual([name])
      await texts('.ended dd').toEqual(['"Ada"'])
    }
    await texts('.title .tag').toEqual(['held', 'lite', 'session'])

    await page.setViewportSize({ width: 600, height: 800 })
    const [graph, details] = await Promise.all(
      ['.graph', '.details'].map((it) => chart.locator(it).boundingBox()),
    )
    expect(graph.x + graph.width).toBeLessThanOrEqual(details.x)
    expect(graph.y + graph.height).toBeLessThanOrEqual(800)

    await button.click()
    await expect.poll(() => page.evaluate('isListening()')).toBe(false)
  })
})
