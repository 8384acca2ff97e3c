// @vitest-environment happy-dom
// An app on this release, with a library that has bundled release 0.3, taken from the history.
import { execSync, spawnSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { createApp, nextTick, ref } from 'vue'

const RELEASE = 'f182ad4'
const hasHistory = spawnSync('git', ['cat-file', '-e', RELEASE]).status === 0

async function load(folder: string, extension: string) {
  const [full, persist, lite] = await Promise.all(
    ['', 'persist', 'lite'].map((it) => import(resolve(folder, 'lib', it, `index.${extension}`))),
  )
  return { ...full, ...persist, lite }
}

describe.runIf(hasHistory)('with a copy of 0.3', () => {
  const copies = {}
  beforeAll(async () => {
    const folder = 'tests/.tmp/release-0.3'
    mkdirSync(folder, { recursive: true })
    execSync(`git archive ${RELEASE} lib | tar -x -C ${folder}`)
    Object.assign(copies, { older: await load(folder, 'ts'), newer: await load('dist', 'js') })
  })
  afterEach(() => localStorage.clear())

  function page(copy) {
    const registry = copy.createRegistry()
    const app = createApp({ render: () => null })
      .use(registry)
      .use(copy.createPersistence())
    app.mount(document.createElement('div'))
    onTestFinished(() => app.unmount())
    return registry
  }
  const storing = ({ defineShared, persist }) =>
    defineShared(
      () => {
        const token = ref('')
        return { token, ...persist('token', token) }
      },
      { name: 'token', labels: ['session'] },
    )

  it.each([
    ['newer', 'older', 'clearLabel'],
    ['newer', 'older', 'resetLabel'],
    ['older', 'newer', 'clearLabel'],
    ['older', 'newer', 'resetLabel'],
  ])("the %s copy's reset reaches the %s one's scopes, full and lite: %s", async (a, b, reset) => {
    page(copies[a])
    const options = { labels: ['session'] }
    const useUser = copies[b].lite.defineShared(() => ({ name: ref('guest') }), options)
    const useCart = copies[b].defineShared(() => ({ owner: ref(useUser().name.value) }), options)
    const [user, cart] = [useUser.acquire(), useCart.acquire()]
    const [{ name }, { owner }] = [user.value, cart.value]
    name.value = owner.value = 'ada'
    await copies[a][reset]('session')
    expect([name.value, owner.value, useUser.subscribers]).toEqual(['guest', 'guest', 2])
    for (const lease of [user, cart]) lease.release()
    expect([useUser.active, useCart.active]).toEqual([false, false])
  })

  it('its persist stores through this plugin, and a logout erases that', async () => {
    const { older, newer } = copies
    async function write(value: string) {
      const { token, flush } = page(newer).run(storing(older))
      const before = token.value
      token.value = value
      await flush()
      return before
    }
    expect([await write('ada'), await write('ada 2')]).toEqual(['', 'ada'])
    // In a page that has not loaded the handle.
    await page(newer).run(() => newer.clearLabel('session'))
    expect(localStorage.getItem('token')).toBe(null)
    expect([await write('bob'), await write('bob 2')]).toEqual(['', 'bob'])
  })

  it("its handle's own reset erases the entry", async () => {
    const use = storing(copies.older)
    const { run } = page(copies.newer)
    const { token, flush } = run(use)
    token.value = 'ada'
    await flush()
    await nextTick(() => run(use.reset))
    expect([token.value, localStorage.getItem('token')]).toEqual(['', null])
  })

  it("this release's persist says that it needs the newer plugin", () => {
    expect(() => page(copies.older).run(storing(copies.newer))).toThrow('release 0.4 or later')
  })
})
