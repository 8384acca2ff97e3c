import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { buggyShop, MARKUP } from '../support/buggy-shop'
import { packedPackage } from '../support/installs'
import { pagePanel } from '../support/panel'
import { run, start } from '../support/processes'
import { writeFiles } from '../support/vite'

const packed = packedPackage()

it('in an app laid out as create-vue does, with the plugin, Vitest mounts a consumer', async () => {
  const tools = ['vite@8', 'vitest@4', '@vitejs/plugin-vue@6', '@vue/test-utils@2.6']
  const folder = await packed.project('app', packed.tarball, 'happy-dom@21', 'jsdom@26', ...tools)
  writeFiles(folder, {
    'vite.config.mts': `import { fileURLToPath, URL } from 'node:url'
      import vue from '@vitejs/plugin-vue'
      import { defineConfig } from 'vite'
      import lifetimes from 'vue-lifetimes/vite'
      export default defineConfig({
        plugins: [vue(), lifetimes({ devtools: true })],
        resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
      })`,
    'vitest.config.mts': `import { defineConfig, mergeConfig } from 'vitest/config'
      import viteConfig from './vite.config.mts'
      export default mergeConfig(viteConfig, defineConfig({ test: { environment: 'jsdom' } }))`,
    'src/stores/counter.ts': `import { ref } from 'vue'
      import { defineShared } from 'vue-lifetimes'
      export const useCounter = defineShared(() => ({ count: ref(0) }))`,
    'src/components/TheCounter.vue': `<script setup lang="ts">
      import { useCounter } from '@/stores/counter'
      const { count } = useCounter()
      </script><template><button @click="count++">{{ count }}</button></template>`,
    'src/components/__tests__/TheCounter.spec.ts': `import { mount } from '@vue/test-utils'
      import { expect, it } from 'vitest'
      import { createTestRegistry } from 'vue-lifetimes/testing'
      import TheCounter from '../TheCounter.vue'
      import { createApp } from 'vue'
      it('gets no devtools', () => {
        createApp(TheCounter)
        expect(document.querySelector('vue-lifetimes-panel')).toBe(null)
      })
      it('counts', async () => {
        const registry = createTestRegistry()
        const wrapper = mount(TheCounter)
        await wrapper.trigger('click')
        expect([wrapper.text(), registry.scopes()[0].name]).toEqual(['1', 'useCounter'])
      })`,
  })
  for (const dom of ['happy-dom', 'jsdom']) {
    const report = await run(
      folder,
      'npx',
      'vitest',
      'run',
      '--environment',
      dom,
      '--reporter=json',
    )
    expect(JSON.parse(report)).toMatchObject({ numPassedTests: 2, success: true })
  }
})

it('with one line and no other devtools, the panel leads to four planted bugs', async () => {
  const tools = ['vite@8', '@vitejs/plugin-vue@6', 'vue-router@5']
  const folder = await packed.project('shop', packed.tarball, ...tools)
  writeFiles(folder, buggyShop)
  const [server, browser] = await Promise.all([start(folder, '/', 'npx', 'vite'), launch()])
  try {
    const { page, problems } = await newPage(browser, { width: 1280, height: 720 })
    const { button, chart } = pagePanel(page)
    const click = async (...names: string[]) => {
      for (const name of names) await page.getByText(name, { exact: true }).click()
    }
    const select = (name: string) => chart.locator('.name').getByText(name).click()
    const textOf = (selector: string) =>
      expect.poll(async () =>
        (await chart.locator(selector).allInnerTexts()).join('|').replace(/\s+/g, ' '),
      )
    await page.goto(server.url)
    await button.click()
    await select('useCart')

    await click('Log in', 'Add tea', 'Discount', 'Watch prices', 'Form')
    await textOf('.changes').toMatch(
      /<HomeView>, at src\S+HomeView\.vue items\[0\]\.price 3 → 0.*add\(/,
    )

    await select('useTicker')
    await textOf('.chain').toMatch(/a lease taken at .*watchPrices.*HomeView\.vue/)

    await page.getByLabel('Address').fill(MARKUP)
    await select('useForm')
    await textOf('.state').toContain('<img class=')
    await click('Home', 'Form')
    await textOf('.details').toContain('its last consumer left')
    await textOf('.ended').toContain(`address ${JSON.stringify(MARKUP)}`)
    expect(await chart.locator('img').count()).toBe(0)

    await click('Log out')
    await chart.getByRole('button', { name: 'session' }).click()
    await textOf('.left li').toMatch(/^useCart uses useUser has changed\|.*useTheme/)
    expect(problems.filter((it) => !it.includes('state was lost'))).toEqual([])
    expect(server.output()).not.toContain('reloading')
  } finally {
    await browser.close()
    server.stop()
  }

  await run(folder, 'npx', 'vite', 'build')
  const assets = join(folder, 'dist/assets')
  const code = readdirSync(assets)
    .map((it) => readFileSync(join(assets, it), 'utf8'))
    .join()
  expect(['Add tea', 'vue-lifetimes-panel', 'before-end'].map((it) => code.includes(it))).toEqual([
    true,
    false,
    false,
  ])
})
