// What keys do in both entries. tests/lib/features/keyed has what only the full one adds.
import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, onBeforeUnmount, reactive, ref, watch, watchEffect } from 'vue'
import { resetAll } from 'vue-lifetimes'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { RouterView, useRoute } from 'vue-router'
import { onBothEntries } from '../../support/entries'
import { deferred, isDev } from '../../support/env'
import { consume, mountApp, stage, using } from '../../support/mount'
import { mountRoutes } from '../../support/router'

onBothEntries(({ defineKeyed, defineShared, resetLabel }) => {
  function users(options = {}) {
    const started: unknown[] = []
    const use = defineKeyed((id: unknown) => {
      started.push(id)
      if (id === 'broken') throw Error('broken')
      return { name: ref(`user ${id}`), state: reactive({ id }), getId: () => id }
    }, options)
    return { started, use }
  }

  describe('a keyed handle', () => {
    it('keeps one scope and one count for each key', () => {
      const { use } = users()
      const summary = computed(() => ({ count: use.subscribers, keys: use.keys() }))
      const [a, b, c] = [1, 2, 1].map((id) => consume(() => use(id)))
      expect(a.got).toBe(c.got)
      expect(summary.value).toEqual({ count: 3, keys: [1, 2] })
      b.unmount()
      expect(summary.value).toEqual({ count: 2, keys: [1] })
    })

    it('compares keys by value, and keeps a copy of its own', () => {
      const use = defineKeyed((key) => ({ key }))
      const key = { page: 2, tags: ['a'], day: new Date(0) }
      const view = use(key)
      key.tags.push('b')
      view.key.page = 3
      expect(use({ day: new Date(0), tags: ['a'], page: 2 })).toBe(view)
      expect(use.keys()).toEqual([{ page: 2, tags: ['a'], day: new Date(0) }])
      const others = [1, '1', 1n, [1], null, undefined, Symbol(), Symbol()]
      expect(new Set(others.map((it) => use(it))).size).toBe(others.length)
    })

    it('peeks at, leases, resets and disposes one key or all', () => {
      const { use } = users({ labels: ['session'] })
      expect(use.peek(1)).toBeUndefined()
      const leases = [1, 2].map((id) => use.acquire(id))
      const changedBy = (action: () => void) => {
        for (const { value } of leases) value.name.value = 'old'
        action()
        return leases.map(({ value }) => value.name.value !== 'old')
      }
      expect(changedBy(() => use.reset(1))).toEqual([true, false])
      expect(changedBy(leases[1].reset)).toEqual([false, true])
      expect(changedBy(() => use.reset(undefined))).toEqual([false, false])
      expect(changedBy(() => use.reset())).toEqual([true, true])
      expect(changedBy(() => resetLabel('session'))).toEqual([true, true])
      expect(changedBy(() => resetAll({ except: [use] }))).toEqual([false, false])
      use.dispose(1)
      expect(use.keys()).toEqual([2])
      use.dispose()
      expect(use.active).toBe(false)
    })

    it('ends the longest unused keys beyond maxUnused, and never one in use', () => {
      const { use } = users({ maxUnused: 2 })
      use.acquire(0)
      for (const id of [1, 2, 1, 3]) use.acquire(id).release()
      expect(use.keys()).toEqual([0, 1, 3])
    })

    it('bounds what calls without a consumer start, and spares the view it is returning', () => {
      const { use } = users({ maxUnused: 0 })
      for (const id of [1, 2, 3]) use(id)
      expect(use.keys()).toEqual([3])
    })

    it('takes maxUnused beside destroyAfter', () => {
      vi.useFakeTimers()
      const { use } = users({ maxUnused: 1, destroyAfter: 100 })
      for (const id of [1, 2]) use.acquire(id).release()
      expect(use.keys()).toEqual([2])
      vi.advanceTimersByTime(100)
      expect(use.keys()).toEqual([])
    })

    it.runIf(isDev)('names a bad key or option', () => {
      expect(() => users().use(new Map())).toThrow('the key is an instance of Map')
      expect(() => users({ maxUnused: -1 })).toThrow('maxUnused is invalid')
    })

    it('is seeded and stubbed by a test registry, for each key', () => {
      const { use } = users()
      const registry = createTestRegistry({
        initialState: [[use, (id) => ({ name: `seed ${id}` })]],
        createSpy: vi.fn,
        stubActions: true,
      })
      expect([use(1).name.value, use(2).name.value]).toEqual(['seed 1', 'seed 2'])
      expect(use(1).getId()).toBeUndefined()
      expect(use(1).getId).toHaveBeenCalledOnce()
      expect(use(2).getId).not.toHaveBeenCalled()
      registry.dispose()
    })
  })

  describe('a ref or a getter as the key', () => {
    it('is followed through what was destructured, and the old key is let go', async () => {
      const [{ use }, id] = [users(), ref(1)]
      const { text } = consume(
        () => ({ ...use(id) }),
        ({ name, state, getId }) => [name.value, state.id, getId()],
      )
      id.value = 2
      await nextTick()
      expect({ shown: text(), keys: use.keys() }).toEqual({ shown: 'user 2,2,2', keys: [2] })
    })

    it('moves when it is used, or else at the flush, and starts no key on the way', async () => {
      const [{ use, started }, id] = [users(), ref(1)]
      const { name } = consume(() => use(() => id.value)).got
      id.value = 2
      expect(name.value).toBe('user 2')
      id.value = 3
      id.value = 4
      await nextTick()
      expect(started).toEqual([1, 2, 4])
    })

    it('does not release a fixed call for the same key', async () => {
      const [{ use }, id] = [users(), ref(1)]
      const { unmount } = consume(() => [use(id), use(1)])
      id.value = 2
      await nextTick()
      expect(use.keys()).toEqual([1, 2])
      unmount()
      expect(use.keys()).toEqual([])
    })

    it('stays with its key while its page is being left', async () => {
      const { use, started } = users()
      let saved
      const Page = using(() => {
        const route = useRoute()
        const { name } = use(() => route.params.id)
        onBeforeUnmount(() => (saved = name.value))
      })
      await mountRoutes({ '/user/:id': Page }).visit('/user/7', '/')
      expect({ started, saved }).toEqual({ started: ['7'], saved: 'user 7' })
    })

    it.each([
      ['a page', (use) => use],
      ['a run', (use) => defineShared(() => void use())],
    ])('is followed by a store, though %s that has gone started it', async (_, wrap) => {
      const [{ use }, id, pinia] = [users(), ref(1), createPinia()]
      const useStore = defineStore('user', () => ({ ...use(id) }))
      await mountRoutes({ '/user': using(wrap(useStore)) }, RouterView, pinia).visit('/user', '/')
      id.value = 2
      await nextTick()
      expect({ keys: use.keys(), name: useStore(pinia).name }).toEqual({
        keys: [2],
        name: 'user 2',
      })
    })

    it('shows nothing old for a key whose composable throws, and can leave it again', async () => {
      const [{ use }, id] = [users(), ref<unknown>(1)]
      const { got, errors } = consume(() => use(id).name)
      id.value = 'broken'
      await flushPromises()
      expect(errors).toEqual([Error('broken')])
      expect(() => got.value).toThrow('broken')
      id.value = 2
      expect(got.value).toBe('user 2')
    })

    it('is followed by what was awaited, and a slow old answer never wins', async () => {
      const [gates, key] = [[deferred(), deferred(), deferred()], ref(0)]
      const use = defineKeyed(async (id: number) => (await gates[id].promise, { id: ref(id) }))
      gates[0].resolve()
      const { id } = await consume(() => use(key)).got
      const shown = computed(() => id.value)
      for (key.value of [1, 2]) await nextTick()
      expect(shown.value).toBe(0)
      for (const gate of [gates[2], gates[1]]) await flushPromises(gate.resolve())
      expect(shown.value).toBe(2)
    })

    it('gives the new key to an await that was waiting for the old', async () => {
      const [gates, key] = [[deferred(), deferred()], ref(0)]
      const use = defineKeyed(async (id: number) => (await gates[id].promise, { id: ref(id) }))
      const waiting = consume(() => use(key)).got.then((it) => it.id.value)
      key.value = 1
      await nextTick()
      await flushPromises(gates[0].reject(Error('aborted')))
      gates[1].resolve()
      expect(await waiting).toBe(1)
    })
  })

  describe.each([
    ['a render function', (read) => read],
    [
      'a computed',
      (read) =>
        (
          (it) => () =>
            it.value
        )(computed(read)),
    ],
    ['watchEffect', (read) => (watchEffect(read), () => null)],
    ["a watcher's getter", (read) => (watch(read, () => {}), () => null)],
    ["a watcher's callback", (read, id) => (watch(id, read, { immediate: true }), () => null)],
  ])('%s', (_, reader) => {
    it.each(['a component', 'a run'])('in %s holds a key while it reads it', async (where) => {
      const [{ use, started }, id, other] = [users(), ref(0), ref(0)]
      const read = () => (other.value, use(id.value).name.value)
      const setUp = () => reader(read, () => [id.value, other.value])
      const { unmount } = mountApp({
        setup() {
          const render = where === 'a component' ? setUp() : defineShared(setUp)()
          return () => h('p', render())
        },
      })
      for (const source of [id, other, id, other]) await flushPromises(source.value++)
      expect({ keys: use.keys(), started }).toEqual({ keys: [2], started: [0, 1, 2] })
      await flushPromises(unmount())
      expect(use.keys()).toEqual([])
    })
  })

  it.each(['pre', 'post', 'sync'] as const)(
    "a %s watcher's callback holds its key until the next, however often the getter runs",
    async (flush) => {
      const { use, started } = users()
      const route = ref({ user: 'Ada', tab: 0 })
      const visit = (user: string, tab: number) => flushPromises((route.value = { user, tab }))
      const { unmount } = consume(() =>
        watch(
          () => route.value.user,
          (user) => user && use(user),
          { immediate: true, flush },
        ),
      )
      await visit('Ada', 1)
      await visit('Ada', 2)
      expect({ keys: use.keys(), started }).toEqual({ keys: ['Ada'], started: ['Ada'] })
      await visit('', 2)
      expect(use.keys()).toEqual([])
      await visit('Bob', 2)
      await visit('Bob', 3)
      expect(use.keys()).toEqual(['Bob'])
      await flushPromises(unmount())
      expect(use.keys()).toEqual([])
    },
  )

  it('a computed that two components read holds its key until both have gone', async () => {
    const [{ use, started }, app] = [users(), stage()]
    const name = computed(() => use(1).name.value)
    const removeFirst = await app.add({ render: () => name.value })
    const removeSecond = await app.add({ render: () => name.value })
    await flushPromises(await removeFirst())
    expect({ keys: use.keys(), started }).toEqual({ keys: [1], started: [1] })
    await flushPromises(await removeSecond())
    expect(use.keys()).toEqual([])
  })

  it('a computed that only handlers read keeps its key while its component lives', async () => {
    const { use } = users()
    const { got, unmount } = consume(() => {
      const current = computed(() => use(1))
      current.value.name.value = 'renamed'
      return current
    })
    await flushPromises()
    expect(got.value.name.value).toBe('renamed')
    await flushPromises(unmount())
    expect(use.keys()).toEqual([])
  })
})
