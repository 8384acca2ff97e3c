import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, effectScope, h, ref, watch, watchEffect } from 'vue'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { useRoute } from 'vue-router'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'
import { cachingView, mountRoutes } from '../../../support/router'

const user = (id) => ({ name: ref(`user ${id}`) })

/** Each sets a reader of `read` up, and returns a render function. */
const readers: [string, (read: () => unknown, id) => () => unknown][] = [
  ['a render function', (read) => read],
  [
    'a computed',
    (read) =>
      (
        (it) => () =>
          it.value
      )(computed(read)),
  ],
  ['a watched computed', (read) => (watch(computed(read), () => {}), () => null)],
  ['watchEffect', (read) => (watchEffect(read), () => null)],
  ['a post effect', (read) => (watchEffect(read, { flush: 'post' }), () => null)],
  ["a watcher's getter", (read) => (watch(read, () => {}), () => null)],
  ["a watcher's callback", (read, id) => (watch(id, read, { immediate: true }), () => null)],
]

describe.each(readers)('%s', (_, reader) => {
  it.each(['a component', 'a shared composable'])(
    'in %s holds a key while it reads it',
    async (where) => {
      const started = vi.fn(user)
      const use = defineKeyed(started)
      const [id, other] = [ref(0), ref(0)]
      const setUp = () =>
        reader(
          () => (other.value, use(id.value).name.value),
          () => [id.value, other.value],
        )
      const { unmount } = mountApp({
        setup() {
          const render = where === 'a component' ? setUp() : defineShared(setUp)()
          return () => h('p', render())
        },
      })
      for (const next of [1, 2, 3]) {
        id.value = next
        await flushPromises()
        other.value++
        await flushPromises()
        expect([use.keys(), use.subscribers]).toEqual([[next], 1])
      }
      expect(started).toHaveBeenCalledTimes(4)
      unmount()
      await flushPromises()
      expect(use.keys()).toEqual([])
    },
  )
})

it('a computed that two components read holds its key until both have gone', async () => {
  const started = vi.fn(user)
  const use = defineKeyed(started)
  const name = computed(() => use(1).name.value)
  const app = stage()
  const removes = [
    await app.add({ render: () => name.value }),
    await app.add({ render: () => name.value }),
  ]
  for (const [index, remove] of removes.entries()) {
    await remove()
    await flushPromises()
    expect(use.keys()).toEqual(index ? [] : [1])
  }
  expect(started).toHaveBeenCalledOnce()
})

it('a computed in a bare effect scope holds only its last key, until the scope stops', async () => {
  const use = defineKeyed(user)
  const [id, scope] = [ref(0), effectScope()]
  scope.run(() =>
    watch(
      computed(() => use(id.value).name.value),
      () => {},
      { flush: 'sync' },
    ),
  )
  while (id.value < 99) id.value++
  await flushPromises()
  expect(use.keys()).toEqual([99])
  scope.stop()
  await flushPromises()
  expect(use.keys()).toEqual([])
})

it('a computed that only handlers read keeps its key while its component lives', async () => {
  const use = defineKeyed(user)
  const id = ref(1)
  const { got, unmount } = consume(() => {
    const current = computed(() => use(id.value))
    void current.value
    return current
  })
  id.value = 2
  got.value.name.value = 'renamed'
  await flushPromises()
  expect([use.keys(), got.value.name.value]).toEqual([[2], 'renamed'])
  unmount()
  await flushPromises()
  expect(use.keys()).toEqual([])
})

it('a computed that nothing watches lets go, and starts the key again when it is next read', async () => {
  const use = defineKeyed(user)
  const current = computed(() => use(1))
  void current.value
  await flushPromises()
  expect(use.keys()).toEqual([])
  expect(current.value).toBe(use.peek(1))
})

it.each(readers.slice(0, 2))('a store that %s starts keeps its own keys', async (_, reader) => {
  const use = defineKeyed(user)
  const useStore = defineStore('store', () => ({ ...use(1) }))
  const again = ref(0)
  const app = stage(createPinia())
  const remove = await app.add({ setup: () => reader(() => again.value + useStore().name, again) })
  again.value++
  await flushPromises()
  await remove()
  await flushPromises()
  expect(use.keys()).toEqual([1])
})

describe('under KeepAlive', () => {
  const drafts = () => {
    const started: unknown[] = []
    return { started, use: defineKeyed((id) => (started.push(id), { text: ref('') })) }
  }

  it.each<[string, (follow: () => unknown) => unknown]>([
    ['a component', (follow) => follow()],
    ['a shared composable', (follow) => defineShared(follow)()],
  ])('%s stays with its key while cached, and follows again when shown', async (_, call) => {
    const { use, started } = drafts()
    const Edit = {
      setup() {
        const { text } = call(() => ((route) => use(() => route.params.id))(useRoute()))
        return () => h('p', text.value)
      },
    }
    const { visit, text } = mountRoutes({ '/edit/:id': { render: () => h(Edit) } }, cachingView)
    await visit('/edit/1')
    use.peek('1')!.text.value = 'draft'
    await visit('/', '/edit/1')
    expect([started, text()]).toEqual([['1'], 'draft'])
    await visit('/', '/edit/2')
    expect([use.keys(), text()]).toEqual([['2'], ''])
  })

  it.each(readers.filter(([name]) => !name.includes('post')))(
    '%s keeps its draft',
    async (_, reader) => {
      const { use } = drafts()
      const Edit = {
        setup() {
          const route = useRoute()
          return reader(
            () => use(route.params.id).text.value,
            () => route.params.id,
          )
        },
      }
      const { visit } = mountRoutes({ '/edit/:id': Edit }, cachingView)
      await visit('/edit/1')
      use.peek('1')!.text.value = 'draft'
      await visit('/', '/edit/1')
      expect([use.keys(), use.peek('1')!.text.value]).toEqual([['1'], 'draft'])
      await visit('/', '/edit/2')
      expect(use.keys()).toEqual(['2'])
    },
  )
})

it('development warns once when uncounted calls have piled up 100 keys', async () => {
  const use = defineKeyed(user)
  const bounded = defineKeyed(user, { destroyAfter: 60_000 })
  await stage().add(using(() => Array.from({ length: 200 }, (_, id) => use(-1 - id))))
  for (let id = 0; id < 99; id++) use(id)
  expect(takeLogs()).toEqual([])
  for (let id = 0; id < 300; id++) void [use(id), bounded(id)]
  expect(takeLogs()).toEqual(isDev ? [expect.stringMatching(/user: 100 keys .* maxUnused/)] : [])
})
