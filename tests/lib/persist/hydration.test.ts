// Stored values are there at once, and the page still hydrates as the server rendered it.
import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, h, onMounted, reactive, ref, Suspense, watch } from 'vue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { dehydrate, hydrate } from 'vue-lifetimes/ssr'
import { renderToString } from 'vue/server-renderer'
import { takeLogs } from '../../support/console'
import { isDev, sleep } from '../../support/env'
import { memory, page, slowMemory, store, storing } from '../../support/storage'

/** In turns of the timers, as a slow storage answers, so that a busy machine changes nothing. */
async function settle() {
  for (let turn = 0; turn < 40; turn++) await sleep(1)
}

describe.each([
  [false, false],
  [false, true],
  [true, false],
  [true, true],
])('with a snapshot: %s, under Suspense: %s', (hasSnapshot, isAsync) => {
  /** Renders on a server, runs `guard` in the browser, and hydrates. */
  async function visit(storage, Page, guard = async () => {}) {
    const Late = { setup: async () => (await sleep(5), () => h(Page)) }
    const root = { render: () => (isAsync ? h(Suspense, () => [h(Late)]) : h(Page)) }
    const [server, browser] = [createRegistry(), createRegistry()]
    const element = document.createElement('div')
    element.innerHTML = await renderToString(createSSRApp(root).use(server))
    if (hasSnapshot) hydrate(browser, dehydrate(server))
    const app = createSSRApp(root).use(browser).use(createPersistence({ storage }))
    await app.runWithContext(guard)
    app.mount(element)
    await settle()
    const text = element.textContent
    app.unmount()
    return text
  }
  const valueIn = (storage, use) => page({ storage }).hold(use).value.state.value
  async function loadedFrom(storage, use) {
    await settle()
    const { state, loaded } = page({ storage }).hold(use).value
    return loaded.then(() => state.value)
  }

  it.each([memory, slowMemory])(
    'a guard sees the token, whose watchers never see it go',
    async (make) => {
      const [storage, seen, mounted] = [make(), [] as unknown[], vi.fn()]
      await store(
        storage,
        storing('token', () => null),
        'secret',
      )
      const useAuth = defineShared(
        () => {
          const token = ref(null)
          watch(token, (it) => it || seen.push('logged out'))
          return { token, ...persist('token', token) }
        },
        { name: 'auth', destroy: false },
      )
      const Page = {
        setup() {
          const { token, ready } = useAuth()
          onMounted(() => mounted(token.value))
          return () => h('p', `${token.value} ${ready.value}`)
        },
      }
      const text = await visit(storage, Page, async () => {
        const { token, loaded, ready } = useAuth()
        await loaded
        seen.push(token.value, ready.value)
      })
      expect([text, seen, mounted.mock.calls]).toEqual([
        'secret true',
        ['secret', true],
        [['secret']],
      ])
    },
  )

  it.each([memory, slowMemory])(
    'a push in setup does not replace the stored list, and development says so',
    async (make) => {
      const [storage, use] = [make(), storing('recent', () => [], { name: undefined })]
      await store(storage, use, ['p1', 'p2'])
      await visit(storage, { setup: () => (use().state.value.push('p9'), () => h('p')) })
      expect(await loadedFrom(storage, use)).toEqual(['p1', 'p2'])
      expect(takeLogs()).toEqual(
        isDev ? [expect.stringMatching(/'recent' was changed.*onMounted/)] : [],
      )
    },
  )

  it('a push in onMounted adds to what a slow storage has loaded', async () => {
    const [storage, use] = [slowMemory(), storing('recent', () => [], { name: undefined })]
    await store(storage, use, ['p1'])
    const setup = () => {
      const { state, loaded } = use()
      onMounted(() => loaded.then(() => state.value.push('p9')))
      return () => h('p')
    }
    await visit(storage, { setup })
    expect(await loadedFrom(storage, use)).toEqual(['p1', 'p9'])
  })

  it('a change in setup that replaces nothing is stored', async () => {
    const storage = memory()
    const useForm = storing('form', () => ({ name: '', step: 0 }), { name: undefined })
    const useList = storing('list', () => [], { name: undefined })
    await store(storage, useForm, { name: 'Ada', step: 0 })
    const setup = () => {
      useForm().state.value.step = useList().state.value.push('p9')
      return () => h('p')
    }
    await visit(storage, { setup })
    expect([valueIn(storage, useForm), valueIn(storage, useList)]).toEqual([
      { name: 'Ada', step: 1 },
      ['p9'],
    ])
  })

  it.runIf(hasSnapshot).each([memory, slowMemory])(
    'a generated id that is flushed is the same on the next visit',
    async (make) => {
      let ids = 0
      const use = defineShared(
        () => {
          const id = ref(++ids)
          persist('id', id).flush()
          return { id }
        },
        { name: 'device' },
      )
      const [storage, Page] = [make(), { render: () => h('p', use().id.value) }]
      const first = await visit(storage, Page)
      await settle()
      expect(await visit(storage, Page)).toBe(first)
    },
  )

  it.runIf(isAsync)('a setup may await loaded', async () => {
    const storage = slowMemory()
    await store(
      storage,
      storing('form', () => ({})),
      { name: 'Ada' },
    )
    const use = defineShared(() => {
      const form = reactive({ name: 'nobody' })
      return { form, ...persist('form', form) }
    })
    const setup = async () => {
      const { form, loaded } = use()
      await loaded
      return () => h('p', form.name)
    }
    expect(await visit(storage, { setup })).toBe('Ada')
  })
})
