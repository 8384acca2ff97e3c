import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { defineShared, resetAll } from 'vue-lifetimes'
import { storing } from '../../support/storage'
import { Browser, Tab } from '../../support/tabs'

const labels = ['session']

let browser: Browser
beforeEach(() => void (browser = new Browser()))
afterEach(() => browser.close())

async function open(uses, options = {}) {
  const tab = new Tab(browser)
  let states
  await tab.start(options)
  await tab.run(() => (states = uses.map((use) => use.acquire().value.state)))
  return Object.assign(tab, {
    read: () => states.map((state) => state.value),
    write: (...values) => tab.run(() => values.forEach((it, at) => (states[at].value = it))),
  })
}

it.each(['handle', 'label'])(
  'resetAll spares an exception in every tab, by its %s',
  async (kind) => {
    const options = { labels: [...labels, 'device'] }
    const useAuth = storing('auth', () => '', options)
    const useNote = defineShared(() => ({ state: ref('') }), { name: 'note', ...options })
    const uses = [useAuth, storing('cart', () => '', { labels }), useNote]
    const onRemoteClear = vi.fn()
    const synced = { syncLabels: labels, onRemoteClear }
    const [here, other] = [await open(uses, synced), await open(uses, synced)]
    await other.write('ada-token', 'tea', 'note')
    await browser.settle()
    await here.run(() => resetAll({ except: kind === 'handle' ? [useAuth, useNote] : ['device'] }))
    await browser.settle()
    expect([here.read(), other.read(), (await open(uses, synced)).read()]).toEqual([
      ['ada-token', '', ''],
      ['ada-token', '', 'note'],
      ['ada-token', '', ''],
    ])
    expect(onRemoteClear.mock.calls).toEqual([['session']])
  },
)
