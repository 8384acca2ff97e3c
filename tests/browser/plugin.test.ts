import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, scratch, serve, viteConfig, writeFiles } from '../support/vite'

const main = `import { createApp } from 'vue'
  import App from './App.vue'
  createApp(App).mount('#app')`

/** Serves an app with the plugin. The test may save files, and the page must not reload. */
async function editing(files: Record<string, string>, test) {
  const config = viteConfig(true).replace('vue(),', 'vue(), lifetimes(),')
  const root = scratch(
    'plugin',
    { 'src/main.ts': main, 'vite.config.mjs': config, ...files },
    WORKBENCH,
  )
  const [server, browser] = await Promise.all([serve(root), launch()])
  try {
    const { page, problems } = await newPage(browser)
    await page.goto(server.url, { waitUntil: 'networkidle' })
    await page.evaluate('window.samePage = true')
    const shows = (text: string) => expect.poll(() => page.locator('#app').innerText()).toBe(text)
    await test({ page, shows, save: (changed) => writeFiles(root, changed) })
    expect([await page.evaluate('window.samePage'), problems]).toEqual([true, []])
  } finally {
    await browser.close()
    await server.close()
  }
}

it('an edit arrives through a file that has handles and an export *', () =>
  editing(
    {
      'src/tax.ts': 'export const rate = 1',
      'src/cart.ts': `import { ref } from 'vue'
        import { defineShared } from 'vue-lifetimes'
        export * from './tax'
        export const useCart = defineShared(() => ref(0), { destroy: false })
        namespace Shop { export const useName = defineShared(() => ref('')) }`,
      'src/App.vue': `<script setup>
        import { rate, useCart } from './cart'
        const count = useCart()
        </script><template><button @click="count++">{{ count }} at {{ rate }}</button></template>`,
    },
    async ({ page, shows, save }) => {
      await page.locator('#app button').click()
      await shows('1 at 1')
      save({ 'src/tax.ts': 'export const rate = 2' })
      await shows('1 at 2')
    },
  ))

it("saving a scope's only consumer keeps its state, and removing the call ends it", () => {
  const page = (word: string) => `<script setup>
    import { useCount } from './count'
    const count = useCount()
    const word = '${word}'
    </script><template><button @click="count++">{{ word }} {{ count }}</button></template>`
  return editing(
    {
      'src/count.ts': `import { onScopeDispose, ref } from 'vue'
        import { defineShared } from 'vue-lifetimes'
        export const useCount = defineShared(() => {
          onScopeDispose(() => (window.ended = true))
          return ref(0)
        })`,
      'src/App.vue': `<script setup>import Page from './Page.vue'</script><template><Page /></template>`,
      'src/Page.vue': page('old'),
    },
    async ({ page: tab, shows, save }) => {
      await tab.locator('#app button').click()
      await shows('old 1')
      save({ 'src/Page.vue': page('new') })
      await shows('new 1')
      await tab.waitForTimeout(1200)
      save({
        'src/Page.vue': '<script setup>const word = "none"</script><template>{{ word }}</template>',
      })
      await shows('none')
      await expect.poll(() => tab.evaluate('window.ended')).toBe(true)
    },
  )
})

it('names a lite handle, and hands an edit of it to its importers', () => {
  const count = (start: number) => `import { ref } from 'vue'
    import { defineShared } from 'vue-lifetimes/lite'
    export const useCount = defineShared(() => ref(${start}))
    const useLoop = defineShared(() => useLoop())
    try { useLoop() } catch (error) { window.cycle = error.message }`
  const app = `<script setup>import { useCount } from './count'
    const count = useCount()</script><template>{{ count }}</template>`
  return editing(
    { 'src/count.ts': count(1), 'src/App.vue': app },
    async ({ page, shows, save }) => {
      await shows('1')
      expect(await page.evaluate('window.cycle')).toContain('useLoop: cycle')
      save({ 'src/count.ts': count(2) })
      await shows('2')
    },
  )
})
