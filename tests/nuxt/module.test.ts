import { readdirSync, readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launch, newPage } from '../support/browser'
import { deferred, sleep } from '../support/env'
import { run, start } from '../support/processes'
import { buildQueue, nodeFor, NUXI } from './builds'

const queueBuild = buildQueue()

describe.each([
  ['3', false],
  ['4', false],
  ['3', true],
  ['newest', false],
  ['4', true],
  ['newest-nitro-3', false],
])('the packed module in Nuxt %s, with asyncContext: %s', (version, asyncContext) => {
  const built = queueBuild(version, asyncContext)
  const node = nodeFor(version)
  let root, server, browser

  beforeAll(async () => {
    root = await built()
    server = await start(root, '/api/stats', node, '.output/server/index.mjs')
    browser = await launch()
  })
  afterAll(async () => {
    server?.stop()
    await browser?.close()
  })

  const get = (path: string, init = {}) =>
    fetch(server.url + path, { headers: { accept: 'text/html' }, redirect: 'manual', ...init })
  const stats = async () => (await get('/api/stats')).json()
  const uncleaned = async () => stats().then(({ started, cleaned }) => started - cleaned)
  const lineOf = (user: string) => `${user}|${user}|${user}|${user}|row of ${user}|${user}`

  async function visit(url: string, prepare?: (page) => unknown) {
    const { page, problems } = await newPage(browser)
    const fetches: string[] = []
    page.on(
      'request',
      (request) => /:\d+\/api\//.test(request.url()) && fetches.push(request.url()),
    )
    // Nuxt waits for an idle moment, which a busy machine may never have. Without this it uses a timer.
    await page.addInitScript('window.requestIdleCallback = window.cancelIdleCallback = undefined')
    await prepare?.(page)
    await page.goto(url)
    await page.locator('#counts').waitFor({ timeout: 120_000 })
    const text = (id: string) => expect.poll(() => page.locator(`#${id}`).innerText())
    return { page, problems, fetches, text, click: (name: string) => page.getByText(name).click() }
  }

  async function walkThrough(url: string) {
    const { page, problems, fetches, text, click } = await visit(`${url}/?user=ada`)
    await text('all').toBe(lineOf('ada'))
    await text('tags').toBe('0')
    await text('counts').toBe('gate true 1, rows 2')
    await page.locator('#late').click()
    await text('late').toBe('from the server, hydrated')

    await click('Other')
    await text('other').toBe('ada|ada|1|plain|/other|0')
    // The middleware has called it twice, and holds nothing.
    await text('counts').toBe('gate false 0, rows 0')
    expect(fetches).toEqual([])
    await click('Refresh')
    await expect.poll(() => page.evaluate('document.cookie')).toContain('flavour=mint')
    await expect.poll(() => fetches.length).toBe(1)

    await click('Log out')
    await text('other').toBe('nobody|nobody|1|mint|/other|1')
    await text('name').toBe('nobody')
    expect(problems).toEqual([])
    return page
  }

  it('hydrates without fetching again, then navigates, disposes and resets', async () => {
    await (await walkThrough(server.url)).close()
  })

  it('hydrates a boundary, whose page is new after a logout', async () => {
    const answer = deferred()
    const { page, problems, text, click } = await visit(`${server.url}/account?user=ada`, (page) =>
      page.route('**/api/echo?logout', (route) => answer.promise.then(() => route.continue())),
    )
    await page.locator('input').fill('a letter')
    await text('account').toBe('ada|ada|a letter|')
    await click('Leave')
    await text('fallback').toBe('One moment')
    answer.resolve()
    await text('account').toBe('nobody|nobody||yes')
    await click('Other')
    await text('other').toContain('nobody|nobody')
    expect(problems).toEqual([])
    await page.close()
  })

  it('keeps 500 overlapping requests apart, and cleans up after all, failed ones too', async () => {
    const failures = ['plugin', 'middleware', 'page', 'redirect']
    const before = await stats()
    await Promise.all(
      Array.from({ length: 500 }, async (_, index) => {
        const [user, fail] = [`user${index}x`, failures[index % 20]]
        await sleep(Math.random() * 500)
        const response = await get(`/?user=${user}${fail ? `&fail=${fail}` : ''}`)
        const html = await response.text()
        expect((html.match(/user\d+x/g) ?? []).filter((name) => name !== user)).toEqual([])
        expect(response.status).toBe(fail ? (fail === 'redirect' ? 302 : 500) : 200)
        if (!fail) expect(html).toContain(lineOf(user))
      }),
    )
    await expect.poll(uncleaned).toBe(0)
    expect((await stats()).started - before.started).toBeGreaterThan(500 * 5)
  })

  const textAt = async (path: string, init?) => (await get(path, init)).text()

  it('keeps requests apart that await one promise, in middleware, pages and helpers', async () => {
    await Promise.all(
      Array.from({ length: 216 }, async (_, index) => {
        const [middleware, page, helper] = index.toString(6).padStart(3, '0')
        const query = new URLSearchParams({ user: `user${index}x`, middleware, page, helper })
        await sleep(index * 3)
        expect(await textAt(`/race?${query}`)).toContain(Array(3).fill(`user${index}x`).join('|'))
      }),
    )
    await expect.poll(uncleaned).toBe(0)
  })

  it('gives each island and each error page a registry of its own', async () => {
    await Promise.all(
      Array.from({ length: 20 }, async (_, index) => {
        const html = await textAt(`/island?user=user${index}x`)
        expect(html).toMatch(new RegExp(`id="name">user${index}x<.*>user${index}x island<`, 's'))
        expect(await textAt('/?fail=page')).toContain('The error page of static')
      }),
    )
    await expect.poll(uncleaned).toBe(0)
  })

  it('sends the snapshot with a page that is cached again, or after its visitor hung up', async () => {
    const stampsAt = async (path: string) => (await textAt(path)).match(/stamp-\d+/g) ?? []
    const [first] = await stampsAt('/cached')
    await expect.poll(async () => (await stampsAt('/cached'))[0]).not.toBe(first)
    const before = await stats()
    const visitor = new AbortController()
    const response = get('/cached?slow=1', { signal: visitor.signal })
    await expect.poll(async () => (await stats()).started).toBeGreaterThan(before.started)
    visitor.abort()
    await response.catch(() => {})

    for (const path of ['/cached', '/cached?slow=1']) {
      const { page, problems, text } = await visit(server.url + path)
      await text('stamp').toMatch(/^stamp-\d+$/)
      expect(problems).toEqual([])
      await page.close()
    }
    await expect.poll(uncleaned).toBe(0)
  })

  it('fetches again after a reset, and shows only new scopes the route being entered', async () => {
    const { page, problems, text, click } = await visit(`${server.url}/me?user=ada`)
    await text('me').toBe('ada|ada')
    for (let resets = 0; resets < 2; resets++) {
      const fetched = page.waitForResponse(/api\/echo/)
      await click('Log out')
      await fetched
      await text('me').toBe('nobody|nobody')
    }
    const refreshed = page.waitForResponse(/api\/echo/)
    await click('Refresh all')
    await refreshed
    await click('Article')
    await text('article').toBe('7|7|0')
    await page.reload()
    await text('article').toBe('7|7|0')
    expect(problems).toEqual([])
    await page.close()
  })

  it("sends what Nuxt's reducers take, and serves the page without a scope that none does", async () => {
    const { page, problems, text } = await visit(`${server.url}/down`)
    await text('down').toBe('503|250')
    expect(problems).toEqual([])
    expect(server.output()).toContain('socket: its state is an instance of WeakSet')
    await page.close()
  })

  it.skipIf(asyncContext)("without AsyncLocalStorage, Vue's own context still works", async () => {
    const script = 'data:text/javascript,delete process.getBuiltinModule'
    const bare = await start(
      root,
      '/api/stats',
      node,
      '--import',
      script,
      '.output/server/index.mjs',
    )
    try {
      const html = await (await fetch(`${bare.url}/bare?user=ada`)).text()
      expect(html.match(/ada refused/g)).toHaveLength(2)
      const { started, cleaned } = await (await fetch(`${bare.url}/api/stats`)).json()
      expect([started > 0, cleaned]).toEqual([true, started])
    } finally {
      bare.stop()
    }
  })

  it('keeps AsyncLocalStorage out of the browser bundle', async () => {
    const folder = `${root}/.output/public/_nuxt`
    const scripts = readdirSync(folder).filter((file) => file.endsWith('.js'))
    const code = scripts.map((file) => readFileSync(`${folder}/${file}`, 'utf8')).join()
    expect(['no registry here', 'async_hooks'].map((it) => code.includes(it))).toEqual([
      true,
      false,
    ])
  })

  it('cleans up after a visitor who hangs up in mid-render', async () => {
    const before = await stats()
    const visitor = new AbortController()
    const response = get('/?user=gone&slow=1', { signal: visitor.signal })
    await expect.poll(async () => (await stats()).started).toBeGreaterThan(before.started)
    visitor.abort()
    await expect(response).rejects.toThrow()
    // The render goes on after its pause, and starts more scopes.
    await sleep(4000)
    await expect.poll(uncleaned).toBe(0)
  })

  it('sends </script> as text, and no member that hydrate keeps back', async () => {
    const user = '</script><script>window.injected=1</script>'
    const path = `/?user=${encodeURIComponent(user)}`
    expect(await (await get(path)).text()).not.toContain('top-secret')
    const { page, problems, text } = await visit(server.url + path)
    await text('name').toBe(user)
    expect([await page.evaluate('window.injected'), problems]).toEqual([undefined, []])
  })

  it("keeps a visitor's localStorage with the recipe, on a prerendered page", async () => {
    const { page, problems, text } = await visit(`${server.url}/static`, (page) =>
      page.addInitScript("localStorage.theme = localStorage.naive = 'dark'"),
    )
    await text('name').toBe('static')
    await text('themes').toBe('dark|light')
    expect(await page.evaluate('[localStorage.theme, localStorage.naive]')).toEqual([
      'dark',
      'light',
    ])
    await page.locator('#themes').click()
    await expect.poll(() => page.evaluate('localStorage.theme')).toBe('blue')
    expect(problems).toEqual([])
  })

  it('hydrates, then shows the stored basket, and keeps what middleware loaded if asked', async () => {
    const { page, problems, text, click } = await visit(`${server.url}/basket`)
    await page.locator('#basket').click()
    for (let loads = 0; loads < 2; loads++) {
      await page.reload()
      await page.locator('#counts').waitFor()
      await text('basket').toBe('[tea]')
      expect(await page.evaluate('window.basketInMiddleware')).toBe('tea')
    }
    await page.goto(`${server.url}/basket?early=1`)
    await page.locator('#counts').waitFor()
    await text('basket').toBe('[tea]')
    expect(await page.evaluate('localStorage.basket')).not.toContain('early')
    await click('Price')
    await text('price').toBe(asyncContext ? 'lost' : 'loaded')
    await click('Log out')
    expect([await page.evaluate('localStorage.basket'), problems]).toEqual([undefined, []])
  })

  it.skipIf(asyncContext)('types its auto-imports', async () => {
    await run(root, node, NUXI, 'prepare')
    await expect(run(root, node, 'node_modules/vue-tsc/bin/vue-tsc.js', '--noEmit')).resolves.toBe(
      '',
    )
  })

  it.skipIf(asyncContext)('works under nuxi dev, with the devtools plugin', async () => {
    const dev = await start(root, '/other', node, NUXI, 'dev', '--host', '127.0.0.1')
    try {
      // The first visit lets Vite find and bundle the dependencies.
      await (await visit(`${dev.url}/?user=ada`)).page.close()
      const page = await walkThrough(dev.url)
      const installed =
        "Symbol.for('vue-lifetimes.devtools') in useNuxtApp().vueApp._context.provides"
      expect(await page.evaluate(installed)).toBe(true)
      expect(dev.output()).not.toMatch(/Vue warn|\[vue-lifetimes\]/)

      for (let visits = 0; visits < 2; visits++) {
        const html = await (await fetch(`${dev.url}/payload`)).text()
        expect(['via-fetch', 'via-state', 'via-ref'].map((it) => html.includes(it))).toEqual([
          true,
          true,
          false,
        ])
      }
      const warnings = () => dev.output().match(/\[vue-lifetimes\] .*?\./g)
      await expect
        .poll(warnings)
        .toEqual([
          expect.stringMatching(/leaky: .* sends the fetched key "leaky" and useState "note"/),
        ])
    } finally {
      dev.stop()
    }
  })
})
