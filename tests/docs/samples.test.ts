// Runs every sample of the manual. The other files here check what the larger ones do.
import { readFileSync } from 'node:fs'
import { VueQueryPlugin } from '@tanstack/vue-query'
import { flushPromises } from '@vue/test-utils'
import { createPinia } from 'pinia'
import { resolveConfig } from 'vite'
import { afterEach, beforeEach, describe, expect, inject, it, vi } from 'vitest'
import { h, Suspense } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { createMemoryHistory, createRouter } from 'vue-router'
import { mountApp, using } from '../support/mount'
import { pages, samples } from '../support/samples'
import { load } from './load'

const WITHOUT_ENTRY = /^(README|docs\/(index|changelog|architecture|contributing))\.md$/
const LITE = /from 'vue-lifetimes\/lite'/
const FULL = /from 'vue-lifetimes(\/(persist|ssr|shared-store))?'/

const samplesOn = (page: string) => Object.keys(samples).filter((it) => it.startsWith(`${page}/`))

function entryOf(page: string) {
  if (WITHOUT_ENTRY.test(page)) return 'lite'
  return readFileSync(page, 'utf8').match(/^# .*\n\n> \*\*Entry:\*\* \[(lite|full|both)\]/)?.[1]
}

// The simulated DOM has no IndexedDB.
vi.mock('idb-keyval', () => ({
  get: async () => {},
  set: async () => {},
  del: async () => {},
  keys: async () => [],
}))

let registry
beforeEach(() => {
  registry = createTestRegistry()
  document.body.innerHTML = '<div id="app"></div>'
  vi.stubGlobal('fetch', async () => new Response('{}'))
  vi.stubGlobal(
    'WebSocket',
    class {
      close() {}
    },
  )
  // What a Nuxt project has without importing it.
  vi.stubGlobal('defineNuxtConfig', (config) => config)
  vi.stubGlobal('defineShared', defineShared)
  vi.stubGlobal('useFetch', () => ({}))
  vi.spyOn(console, 'log').mockImplementation(() => {})
})
afterEach(() => {
  document.querySelector('#app')?.['__vue_app__']?.unmount()
  registry.dispose()
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
  localStorage.clear()
})

/** Shows a component in an app that has what the samples ask for, and gives the app's errors. */
async function show(component) {
  const routes = [{ path: '/:rest(.*)', component: { render: () => null } }]
  const router = createRouter({ history: createMemoryHistory(), routes })
  const props = component.props?.id ? { id: component.props.id.type(1) } : {}
  const { errors, unmount } = mountApp(
    { render: () => h(Suspense, () => h(component, props)) },
    router,
    createPinia(),
    VueQueryPlugin,
  )
  await flushPromises()
  unmount()
  return errors
}

describe.each(pages)('%s', (page) => {
  it('names its entry, and imports no other', () => {
    const entry = entryOf(page)
    expect(entry).toBeDefined()
    const other = { lite: FULL, full: LITE }[entry!]
    expect(samplesOn(page).filter((it) => other?.test(samples[it]))).toEqual([])
  })

  const configs = samplesOn(page).filter((it) => it.endsWith('/vite.config.ts'))
  it.for(configs)('Vite loads %s', async (path) => {
    const config = await resolveConfig({ configFile: `${inject('samples')}/${path}` }, 'serve')
    expect(config.plugins.map((it) => it.name)).toContain('vue-lifetimes')
  })

  // A sample that is a test runs as one, from the file for its page.
  it.for(samplesOn(page).filter((it) => !/\.(test|config)\.ts$/.test(it)))(
    'runs %s',
    async (path) => {
      const exported = await load(path)
      const handles = Object.values(exported).filter((it) => it?.['acquire']) as Array<
        (key?: number) => unknown
      >
      const callAll = () => handles.forEach((use) => ('keys' in use ? use(1) : use()))
      expect(await show(path.endsWith('.vue') ? exported.default : using(callAll))).toEqual([])
    },
  )
})
