import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { expect, it } from 'vitest'
import { withPanel } from '../support/panel'
import { WORKBENCH, scratch } from '../support/vite'

const text = (locator) => expect.poll(() => locator.innerText())

it('the real panel follows, edits, resets and disposes the example', () =>
  withPanel(WORKBENCH, async (page, { client, node, row, edit, act }) => {
    const click = (name: string) => page.getByText(name, { exact: true }).first().click()
    await text(node('clock')).toContain('2 consumers')
    await click('Add a face')
    await text(node('clock')).toContain('3 consumers')

    await node('clock').click()
    const ticks = new Set()
    await expect
      .poll(async () => ticks.add(await row('tenths').innerText()).size)
      .toBeGreaterThan(3)
    await act('highlight')
    const outlined = () =>
      [...document.querySelectorAll('time')].filter(
        (it) => getComputedStyle(it).outlineStyle === 'solid',
      ).length
    await expect.poll(() => page.evaluate(outlined)).toBe(3)

    await click('Cart')
    await node('clock').waitFor({ state: 'detached' })
    await node('cart').click()
    await edit('items', '[{ "name": "pie", "price": 7 }]')
    await text(page.locator('article h2')).toBe("Guest's cart: €7")
    await act('copy')
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain('"pie"')
    await act('reset')
    await text(page.locator('article h2')).toBe("Guest's cart: €0")

    await node('user').click()
    await edit('name', '"Editor"')
    await text(page.locator('.account span')).toBe('Editor')
    await click('Log out')
    await client.getByText('label "session", by <AccountMenu>, at logOut (src/auth.ts)').waitFor()

    await click('Draft')
    await node('draft').waitFor()
    await client.getByPlaceholder('Search tree...').fill('session')
    await node('draft').waitFor({ state: 'detached' })
    await node('cart').click()
    await act('dispose')
    await node('cart').waitFor({ state: 'detached' })
    expect(await node('draft').count()).toBe(0)

    await node('History').click()
    await client.getByPlaceholder('Search state...').fill('session')
    await expect
      .poll(() => client.locator('div.font-state-field').allInnerTexts())
      .toEqual([expect.stringContaining('reset cart'), expect.stringContaining('reset user')])

    await client.locator('a[href$="/components"]').click()
    await client.getByText('AccountMenu', { exact: true }).first().click()
    await client.getByText('lifetimes: user').waitFor()
  }))

it('HTML stays text, and hard state leaves the page and the panel usable', () => {
  const main = `
    import { createApp, h, reactive, ref } from 'vue'
    import { defineKeyed, defineShared, resetLabel } from 'vue-lifetimes'
    import { devtools } from 'vue-lifetimes/devtools'
    const html = '"><img class="injected" src="data:,">'
    const useHard = defineShared(() => {
      const circular = reactive({ get bad() { throw new Error(html) } })
      circular.self = circular
      return {
        clicks: ref(0),
        tags: ref(new Set([1, 2])),
        circular,
        node: ref(document.body),
        rows: ref(Array.from({ length: 100000 }, (_, id) => ({ id }))),
        [html]: ref(html),
        custom: ref({ _custom: { display: html, tooltipText: html } }),
        keyed: ref(new Map([[html, html]])),
      }
    }, { name: 'hard', labels: [html] })
    const useMany = defineKeyed(() => ref(0), { name: html })
    createApp({
      setup() {
        const { clicks, tags } = useHard()
        for (let key = 0; key < 1000; key++) useMany(key || html)
        resetLabel(html)
        return () => h('button', { onClick: () => clicks.value++ }, clicks.value + ' ' + tags.value.has(5))
      },
    }).use(devtools).mount('#app')`
  return withPanel(
    scratch('hard', { 'src/main.ts': main }, WORKBENCH),
    async (page, { client, node, row, edit }) => {
      await text(node('Scopes')).toContain('1001 live')
      await node('hard').click()
      await text(row('rows')).toContain('Array[100,000, first 100 shown]')
      for (const key of ['circular', 'custom', 'keyed', 'tags'])
        await row(key).getByText(key, { exact: true }).click()
      await text(row('bad')).toContain('<img class="injected"')
      await text(row('self')).toContain('(circular)')
      await edit('0', '5')
      await page.locator('#app button').click()
      await text(page.locator('#app button')).toBe('1 true')
      await text(row('clicks')).toMatch(/1$/)
      await node('History').click()
      await client.getByText('reset hard').waitFor()
      expect(await client.locator('img.injected').count()).toBe(0)
    },
  )
})

it('the real panel saves and loads a file, pastes, pages, and opens the editor', () => {
  const main = `
    import { createApp, h, ref } from 'vue'
    import { defineShared } from 'vue-lifetimes'
    import { devtools } from 'vue-lifetimes/devtools'
    const useRows = defineShared(() => ({ rows: ref(Array.from({ length: 250 }, (_, id) => 'row ' + id)) }))
    createApp({ render: () => h('p', useRows().rows.value[150]) }).use(devtools).mount('#app')`
  const root = scratch('transfer', { 'src/main.ts': main }, WORKBENCH)
  return withPanel(root, async (page, { node, row, edit, act }) => {
    const shows = (expected: string) => text(page.locator('#app p')).toBe(expected)
    await node('useRows').click()
    await act('next')
    await text(row('rows')).toContain('100 to 199 shown')
    await row('rows').getByText('rows', { exact: true }).click()
    await edit('101', '"edited"')
    const opened = page.waitForRequest(/__open-in-editor/)
    await page.route(/__open-in-editor/, (route) => route.fulfill())
    await act('editor')
    expect(new URL((await opened).url()).searchParams.get('file')).toBe(`${root}/src/main.ts:5:21`)

    await node('Scopes').click()
    const [download] = await Promise.all([page.waitForEvent('download'), act('save')])
    const saved = readFileSync(await download.path(), 'utf8')
    expect(JSON.parse(saved).useRows.rows[101]).toBe('edited')
    await page.evaluate(
      (it) => navigator.clipboard.writeText(it),
      saved.replace('row 150', 'pasted'),
    )
    await act('paste')
    await shows('pasted')
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), act('load')])
    await chooser.setFiles(await download.path())
    await shows('row 150')
  })
})

it.each([false, true])(
  'a production build of the example holds devtools code: %s',
  async (wanted) => {
    process.env.NODE_ENV = 'production'
    const outDir = scratch('example-build')
    const define = wanted ? { __VUE_PROD_DEVTOOLS__: 'true' } : {}
    // The example has its devtools from the Vite plugin, which leaves a build alone.
    const main = readFileSync(join(WORKBENCH, 'src/main.ts'), 'utf8')
      .replace('.mount(', '.use(devtools, { panel: true }).mount(')
      .concat("import { devtools } from 'vue-lifetimes/devtools'")
    const root = scratch('example-with-plugin', { 'src/main.ts': main }, WORKBENCH)
    await build({ root, logLevel: 'error', define, build: { outDir, emptyOutDir: true } })
    const assets = join(outDir, 'assets')
    const code = readdirSync(assets)
      .map((file) => readFileSync(join(assets, file), 'utf8'))
      .join()
    const marks = ['never had a consumer', '__VUE_DEVTOOLS_KIT']
    expect(marks.map((mark) => code.includes(mark))).toEqual([wanted, wanted])
    expect(code).toContain('no registry here')
    expect(code).not.toContain('cannot be swapped in place')
  },
)
