// @vitest-environment happy-dom
// An app on this release, with a library that has bundled an older release, taken from the history.
import { execSync, spawnSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { createApp, nextTick, ref } from 'vue'

const RELEASES = { '0.3': 'f182ad4', '0.4.2': '95963b6' }
const hasHistory = spawnSync('git', ['cat-file', '-e', RELEASES['0.3']]).status === 0

async function load(folder: string, extension: string) {
  const [full, persist, lite] = await Promise.all(
    ['', 'persist', 'lite'].map((it) => import(resolve(folder, 'lib', it, `index.${extension}`))),
  )
  return { ...full, ...persist, lite }
}

describe.runIf(hasHistory).each(Object.entries(RELEASES))(
  'with a copy of %s',
  (release, commit) => {
    const copies = {}
    beforeAll(async () => {
      const folder = `tests/.tmp/release-${release}`
      mkdirSync(folder, { recursive: true })
      execSync(`git archive ${commit} lib | tar -x -C ${folder}`)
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
    ])(
      "the %s copy's reset reaches the %s one's scopes, full and lite: %s",
      async (a, b, reset) => {
        page(copies[a])
        const options = { labels: ['session'] }
        const useUser = copies[b].lite.defineShared(() => ({ name: ref('guest') }), options)
        const useCart = copies[b].defineShared(
          () => ({ owner: ref(useUser().name.value) }),
          options,
        )
        const [user, cart] = [useUser.acquire(), useCart.acquire()]
        const [{ name }, { owner }] = [user.value, cart.value]
        name.value = owner.value = 'ada'
        await copies[a][reset]('session')
        expect([name.value, owner.value, useUser.subscribers]).toEqual(['guest', 'guest', 2])
        for (const lease of [user, cart]) lease.release()
        expect([useUser.active, useCart.active]).toEqual([false, false])
      },
    )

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

    const resets = ['clearLabel', 'resetLabel']

    it.each(resets)("its %s reaches this release's lite keys", async (reset) => {
      page(copies.older)
      const useUser = copies.newer.lite.defineKeyed((id) => ({ name: ref(`guest ${id}`) }), {
        labels: ['session'],
      })
      const leases = [useUser.acquire(1), useUser.acquire(2)]
      const names = leases.map((it) => it.value.name)
      for (const name of names) name.value = 'ada'
      await copies.older[reset]('session')
      expect(names.map((it) => it.value)).toEqual(['guest 1', 'guest 2'])
      for (const lease of leases) lease.release()
      expect(useUser.keys()).toEqual([])
    })

    it.each(resets)("its %s reaches this release's async lite scope", async (reset) => {
      page(copies.older)
      const useUser = copies.newer.lite.defineShared(async () => ({ name: ref('guest') }), {
        labels: ['session'],
      })
      const lease = useUser.acquire()
      const { name } = await lease.value
      name.value = 'ada'
      await copies.older[reset]('session')
      await expect.poll(() => name.value).toBe('guest')
      lease.release()
      expect(useUser.active).toBe(false)
    })

    it("this release's lite clearLabel reaches its lite scopes", async () => {
      const useUser = copies.older.lite.defineShared(() => ({ name: ref('guest') }), {
        labels: ['session'],
      })
      const lease = useUser.acquire()
      const { name } = lease.value
      name.value = 'ada'
      await copies.newer.lite.clearLabel('session')
      expect(name.value).toBe('guest')
      lease.release()
      expect(useUser.active).toBe(false)
    })

    it.runIf(release !== '0.3').each([
      ['newer', 'older', 'older'],
      ['older', 'newer', 'newer'],
      ['older', 'newer', 'older'],
    ])(
      "the %s clearLabel erases the %s persist's entry, under the %s plugin",
      async (a, b, plugin) => {
        const { run } = page(copies[plugin])
        const lease = run(storing(copies[b]).acquire)
        const { token, flush } = lease.value
        token.value = 'ada'
        await flush()
        expect(localStorage.getItem('token')).toContain('ada')
        await run(() => copies[a].clearLabel('session'))
        expect({ shown: token.value, stored: localStorage.getItem('token') }).toEqual({
          shown: '',
          stored: null,
        })
        lease.release()
      },
    )

    it.runIf(release === '0.3')(
      "this release's persist says that it needs the newer plugin",
      () => {
        expect(() => page(copies.older).run(storing(copies.newer))).toThrow('release 0.4 or later')
      },
    )
  },
)
