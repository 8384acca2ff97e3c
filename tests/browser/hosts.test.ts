// Pages and projects that are not the usual one. The devtools must stop none of them.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { pagePanel, withPage } from '../support/panel'
import { scratch, viteConfig } from '../support/vite'

const app = (name: string, main: string, { head = '', files = {} } = {}) =>
  scratch(name, {
    'index.html': `<head>${head}</head><div id="app"></div><script type="module" src="/main.js"></script>`,
    'main.js': `import { createApp, h, ref } from 'vue'
      import { defineShared } from 'vue-lifetimes'
      const useBasket = defineShared(() => ({ note: ref('oolong') }))
      ${main}`,
    'vite.config.mjs': viteConfig(true).replace('lifetimes()', 'lifetimes({ devtools: true })'),
    ...files,
  })

const SHOP = "createApp({ setup: () => (useBasket(), () => h('p', 'shop')) }).mount('#app')"

it("leaves a createApp that is not Vue's alone", () => {
  const files = {
    'chat.js': `const { createApp } = { createApp: (user) => ({ user }) }
      window.chat = createApp('Ada')`,
  }
  return withPage(app('foreign-app', `import './chat.js'\n${SHOP}`, { files }), async (page) => {
    await page.getByText('shop').waitFor()
    expect(await page.evaluate('chat')).toEqual({ user: 'Ada' })
  })
})

const trustedTypes = (policies: string) => ({
  head: `<meta http-equiv="Content-Security-Policy" content="require-trusted-types-for 'script'; trusted-types ${policies}">`,
})

it('shows the chart on a page that requires Trusted Types', () =>
  withPage(app('trusted', SHOP, trustedTypes('vue vue-lifetimes')), async (page) => {
    const { button, chart } = pagePanel(page)
    await button.click()
    await chart.getByText('useBasket').first().click()
    expect(await chart.getByText('oolong').first().innerText()).toContain('oolong')
  }))

it('mounts the app, and says why there is no panel, if the page refuses its policy', () =>
  withPage(app('untrusted', SHOP, trustedTypes('vue')), async (page, problems) => {
    await page.getByText('shop').waitFor()
    expect(problems.splice(0).join()).toMatch(/devtools: could not start.*TrustedHTML/s)
  }))

it('can be used while a modal dialog is open, and after that has gone', () => {
  const main = `${SHOP}
    const holder = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' })
    window.dialogs = [document.body, holder].map((parent) => {
      const dialog = parent.appendChild(document.createElement('dialog'))
      dialog.style = 'transform: scale(0.5); overflow: hidden'
      dialog.onclick = () => dialog.close()
      return dialog
    })`
  return withPage(app('modal', main), async (page) => {
    const { button, section, chart } = pagePanel(page)
    const place = await button.boundingBox()
    for (const at of [0, 1]) {
      await page.evaluate(`dialogs[${at}].showModal()`)
      expect(await button.boundingBox()).toEqual(place)
      await button.click()
      await chart.getByText('useBasket').first().click()
      await chart.getByText('oolong').first().waitFor()
      await button.press('Escape')
      expect([await section.isVisible(), await page.evaluate(`dialogs[${at}].open`)]).toEqual([
        false,
        true,
      ])
    }
    await page.evaluate('dialogs[1].remove(), dialogs[0].close()')
    await button.click()
    expect(await section.isVisible()).toBe(true)
  })
})

it('asks Vite to open the editor, also when a backend serves the page', () =>
  withPage(app('backend', SHOP), async (page) => {
    const vite = new URL(page.url()).origin
    const html = `<div id="app"></div><script type="module" src="${vite}/@vite/client"></script>
      <script type="module" src="${vite}/main.js"></script>`
    const backend = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end(html),
    )
    await once(backend.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void backend.close())
    const asked: string[] = []
    await page.route(
      /__open-in-editor/,
      (route) => (asked.push(route.request().url()), route.fulfill()),
    )
    await page.goto(`http://127.0.0.1:${backend.address().port}/`)
    const { button, chart } = pagePanel(page)
    await button.click()
    await chart.getByText('useBasket').first().click()
    await chart.getByTitle('Open in the editor').click()
    await expect
      .poll(() => asked)
      .toEqual([expect.stringContaining(`${vite}/__open-in-editor?file=`)])
  }))

it('serves a workspace package that makes an app and does not depend on this one', () => {
  const files = {
    // An empty package ends the search upwards, as the layout of pnpm does.
    'packages/node_modules/vue-lifetimes/package.json':
      '{ "name": "vue-lifetimes", "exports": {} }',
    'packages/toasts/package.json': '{ "name": "toasts" }',
    'packages/toasts/index.js': `import { createApp } from 'vue'
      createApp({ render: () => 'a toast' }).mount(document.body.appendChild(document.createElement('div')))`,
  }
  const main = `import './packages/toasts/index.js'\n${SHOP}`
  return withPage(app('workspace', main, { files }), async (page) => {
    await page.getByText('a toast').waitFor()
    expect(await pagePanel(page).button.count()).toBe(1)
  })
})
