import { expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { WORKBENCH, scratch, serve, viteConfig, writeFiles } from '../support/vite'

const shared = (version: number) => `
  import { computed, onScopeDispose, ref } from 'vue'
  import { acceptHMRUpdate, defineKeyed, defineShared, useStateEffect } from 'vue-lifetimes'
  const counter = () => {
    const count = ref(0)
    window.effects.push(${version})
    onScopeDispose(() => window.effects.splice(window.effects.indexOf(${version}), 1))
    return {
      count,
      text: computed(() => 'v${version}:' + count.value),
      add: () => (count.value += ${version}),
      ${version > 1 ? "added: ref('!')," : ''}
    }
  }
  export const usePlain = defineShared(counter)
  export const useKeyed = defineKeyed(counter)
  export const useLegacy = useStateEffect(counter)
  if (import.meta.hot) {
    import.meta.hot.accept(acceptHMRUpdate(usePlain, import.meta.hot))
    import.meta.hot.accept(acceptHMRUpdate(useKeyed, import.meta.hot))
    import.meta.hot.accept(acceptHMRUpdate(useLegacy, import.meta.hot))
  }`

const app = `
  <script setup>
  import { useKeyed, useLegacy, usePlain } from './shared.js'
  window.setups++
  const views = [usePlain(), useKeyed(() => 1), useLegacy().state]
  const parts = views.map(({ text, add }) => ({ text, add }))
  </script>
  <template>
    <button v-for="({ text, add }, index) in parts" @click="add">{{ text.value }}{{ views[index].added?.value }}</button>
    <output>{{ usePlain.subscribers }} {{ useKeyed.subscribers }} {{ useLegacy.subscribers }}</output>
  </template>`

const main = `
  import { createApp } from 'vue'
  import App from './App.vue'
  Object.assign(window, { effects: [], setups: 0 })
  createApp(App).mount('#app')`

it('editing a composable swaps its code in all three kinds of handle, with no reload', async () => {
  const root = scratch(
    'hmr',
    {
      'src/main.ts': main,
      'src/App.vue': app,
      'src/shared.js': shared(1),
      'vite.config.mjs': viteConfig(false),
    },
    WORKBENCH,
  )
  const [server, browser] = await Promise.all([serve(root), launch()])
  try {
    const { page, problems } = await newPage(browser)
    await page.goto(server.url, { waitUntil: 'networkidle' })
    const buttons = page.locator('#app button')
    const allShow = (text: string) =>
      expect.poll(() => buttons.allInnerTexts()).toEqual([text, text, text])
    const clickAll = async () => {
      for (const button of await buttons.all()) await button.click()
    }
    await allShow('v1:0')
    await page.evaluate('window.samePage = true')
    await clickAll()

    for (const [version, before, after] of [
      [2, 1, 3],
      [3, 3, 6],
    ]) {
      writeFiles(root, { 'src/shared.js': shared(version) })
      await allShow(`v${version}:${before}!`)
      await clickAll()
      await allShow(`v${version}:${after}!`)
      expect(await page.evaluate('[samePage, setups, effects]')).toEqual([
        true,
        1,
        [version, version, version],
      ])
      expect(await page.locator('output').innerText()).toBe('1 1 1')
    }

    // The component now imports the newest handles, which must address the same scopes.
    writeFiles(root, { 'src/App.vue': app.replace('window.setups++', 'window.setups += 10') })
    await expect.poll(() => page.evaluate('setups')).toBe(11)
    await expect.poll(() => buttons.last().innerText()).toBe('v3:6!')
    expect(await page.locator('output').innerText()).toBe('1 1 1')
    expect([await page.evaluate('samePage'), problems]).toEqual([true, []])
  } finally {
    await browser.close()
    await server.close()
  }
})
