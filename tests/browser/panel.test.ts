import { expect, it } from 'vitest'
import { openPanel, pagePanel, withPage } from '../support/panel'
import { WORKBENCH, scratch, viteConfig } from '../support/vite'

const mainWith = (use: string) => `import { createApp, ref } from 'vue'
  import { defineShared } from 'vue-lifetimes'
  import { devtools } from 'vue-lifetimes/devtools'
  const useCount = defineShared(() => ref(0))
  window.app = createApp({ render: () => useCount().value })${use}
  app.mount('#app')`

it('opens, resizes and closes by keyboard, remembers that, and keeps its own styles', () => {
  const root = scratch('page-panel', {
    'index.html': `<style>* { color: red !important; visibility: hidden; letter-spacing: 9px }
      button, section, iframe, html > :not(body) { display: none !important }</style>
      <div id="app"></div><script type="module" src="/main.ts"></script>`,
    'main.ts': mainWith('.use(devtools)'),
    'vite.config.mjs': viteConfig(true).replace('lifetimes()', 'lifetimes({ devtools: true })'),
  })
  return withPage(root, async (page) => {
    const { button, section, grip, chart } = pagePanel(page)
    const height = async () => (await section.boundingBox()).height
    await button.waitFor()
    expect(await section.isVisible()).toBe(false)
    for (const key of ['Tab', 'Enter', 'Tab', 'ArrowUp']) await page.keyboard.press(key)
    await expect.poll(() => chart.locator('.name').allInnerTexts()).toEqual(['useCount'])
    expect(await height()).toBe(440)
    await grip.hover()
    await page.mouse.down()
    await page.mouse.move(300, 300)
    await page.mouse.up()
    await page.reload()
    await chart.locator('.name').press('Enter')
    expect(await height()).toBe(500)
    expect(await page.evaluate('document.styleSheets.length')).toBe(1)

    const background = (it) => it.evaluate((node) => getComputedStyle(node).backgroundColor)
    const backgrounds = () => Promise.all([section, chart.locator('html')].map(background))
    expect(await backgrounds()).toEqual(['rgb(255, 255, 255)', 'rgb(255, 255, 255)'])
    await page.emulateMedia({ colorScheme: 'dark' })
    await expect.poll(backgrounds).toEqual(['rgb(18, 18, 18)', 'rgb(18, 18, 18)'])

    await page.evaluate("document.body.style.height = '100vh', scrollTo(0, 9999)")
    const end = await page.evaluate('document.body.getBoundingClientRect().bottom')
    expect(end).toBeLessThanOrEqual((await section.boundingBox()).y)

    await chart.locator('.row .track').click()
    expect(await chart.locator(':focus').innerText()).toBe('useCount')
    await chart.locator('h3').click()
    await page.keyboard.press('Escape')
    expect([await chart.locator('h3').count(), await section.isVisible()]).toEqual([0, true])
    await page.keyboard.press('Escape')
    expect(await section.isVisible()).toBe(false)
    expect(await button.evaluate((it) => it.matches(':focus'))).toBe(true)
    await page.evaluate('app.unmount()')
    expect(await button.count()).toBe(0)
  })
})

it("adds nothing to the page without the option, until the inspector's action opens it", () => {
  const config = `import vueDevTools from 'vite-plugin-vue-devtools'
    ${viteConfig(true).replace('vue(),', 'vue(), vueDevTools(),')}`
  const files = { 'src/main.ts': mainWith('.use(devtools)'), 'vite.config.mjs': config }
  return withPage(scratch('panel-action', files, WORKBENCH), async (page) => {
    const { client } = await openPanel(page)
    expect(await page.locator('vue-lifetimes-panel').count()).toBe(0)
    await client
      .locator('div.grid:has(input[placeholder="Search tree..."]) > div.gap-2 > div')
      .last()
      .dispatchEvent('click')
    await pagePanel(page).chart.locator('.name').getByText('useCount').waitFor()
  })
})
