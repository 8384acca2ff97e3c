import { flushPromises } from '@vue/test-utils'
import { useAsyncState } from '@vueuse/core'
import { describe, expect, it, vi } from 'vitest'
import {
  computed,
  h,
  nextTick,
  onBeforeMount,
  onBeforeUnmount,
  onBeforeUpdate,
  onMounted,
  reactive,
  ref,
  watch,
} from 'vue'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { createMemoryHistory, createRouter, RouterView, useRoute } from 'vue-router'
import { deferred } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

function users() {
  const started: unknown[] = []
  const use = defineKeyed((id: number | string) => {
    started.push(id)
    if (id === 'broken') throw Error('broken')
    return {
      name: ref(`user ${id}`),
      state: reactive({ id }),
      getId: () => id,
      group: { id: ref(id) },
    }
  })
  return { started, use }
}

it('follows a ref through what was destructured, taking the new scope and releasing the old', async () => {
  const { use } = users()
  const id = ref(1)
  const { text } = consume(
    () => ({ ...use(id), inGroup: use(id).group.id }),
    ({ name, state, getId, inGroup }) => [name.value, state.id, getId(), inGroup.value],
  )
  id.value = 2
  await nextTick()
  expect([text(), use.keys(), use.subscribers]).toEqual(['user 2,2,2,2', [2], 1])
})

it('moves even if nothing reads it', async () => {
  const { use } = users()
  const id = ref(1)
  consume(() => void use(() => id.value))
  id.value = 2
  await nextTick()
  expect(use.keys()).toEqual([2])
})

it('writes to the new key at once, and shows its resets', async () => {
  const { use } = users()
  const id = ref(1)
  const other = use.acquire(1).value
  const { got, text } = consume(
    () => use(id).name,
    (name) => name.value,
  )
  id.value = 2
  got.value = 'written'
  expect([other.name.value, use.peek(2)!.name.value]).toEqual(['user 1', 'written'])
  await nextTick()
  use.reset(2)
  await nextTick()
  expect(text()).toBe('user 2')
})

it("does not disturb the old key's other consumers, or restart for an equal key", async () => {
  const use = defineKeyed(vi.fn((key: { id: number }) => ref({ ...key })))
  const seen = vi.fn()
  watch(use.acquire({ id: 1 }).value, seen, { deep: true })
  const key = ref({ id: 1 })
  const { got } = consume(
    () => use(key),
    (it) => it.value.id,
  )
  key.value = { id: 2 }
  const second = got.value
  key.value = { id: 2 }
  await nextTick()
  expect(got.value).toBe(second)
  expect(seen).not.toHaveBeenCalled()
})

it('counts once beside a fixed call for the same key, which it does not release', async () => {
  const { use } = users()
  const id = ref(1)
  const { unmount } = consume(() => [use(1), use(id)])
  expect(use.subscribers).toBe(1)
  id.value = 2
  await nextTick()
  expect([use.keys(), use.subscribers]).toEqual([[1, 2], 2])
  unmount()
  expect(use.keys()).toEqual([])
})

it('works inside a shared composable', async () => {
  const { use } = users()
  const id = ref(1)
  const lease = defineShared(() => use(id)).acquire()
  const { name } = lease.value
  id.value = 2
  await nextTick()
  expect([name.value, use.keys()]).toEqual(['user 2', [2]])
  lease.release()
  expect(use.keys()).toEqual([])
})

it.each<[string, (change: () => void) => void]>([
  ['in setup', (change) => change()],
  ['in onBeforeMount', (change) => onBeforeMount(change)],
  ['in onMounted', (change) => onMounted(change)],
  ['in onBeforeUpdate', (change) => onBeforeUpdate(change)],
  ['twice in a tick', (change) => onMounted(() => (change(), change()))],
  ['in onBeforeUnmount', (change) => onBeforeUnmount(change)],
])(
  'after a change %s, no render mixes two keys and every count returns to zero',
  async (_, when) => {
    const { use } = users()
    const [id, redraw] = [ref(1), ref(0)]
    const renders: boolean[] = []
    let changes = 0
    const { unmount } = consume(
      () => {
        const { name } = use(id)
        when(() => void (changes++ < 3 && id.value++))
        return name
      },
      (name) => [redraw.value, renders.push(name.value === `user ${id.value}`)],
    )
    redraw.value++
    await nextTick()
    id.value += 10
    unmount()
    await nextTick()
    expect(changes).toBeGreaterThan(0)
    expect([new Set(renders), use.keys(), use.subscribers]).toEqual([new Set([true]), [], 0])
  },
)

it('starts nothing for a key that only passes through a value', async () => {
  const { use, started } = users()
  const id = ref(1)
  consume(
    () => use(id),
    ({ name }) => name.value,
  )
  id.value = 2
  id.value = 3
  await nextTick()
  expect(started).toEqual([1, 3])
})

it('stays with its key while its page is being left', async () => {
  const { use, started } = users()
  let saved
  const Page = using(() => {
    const route = useRoute()
    const { name } = use(() => route.params.id as string)
    onBeforeUnmount(() => (saved = name.value))
  })
  const routes = [
    { path: '/', component: using(() => {}) },
    { path: '/:id', component: Page },
  ]
  const router = createRouter({ history: createMemoryHistory(), routes })
  await router.push('/7')
  mountApp(RouterView, router)
  await router.push('/')
  await flushPromises()
  expect([started, saved, use.keys()]).toEqual([['7'], 'user 7', []])
})

it('takes a getter in a render function as the key of that render', async () => {
  const { use } = users()
  const id = ref(1)
  const { text, unmount } = mountApp({ render: () => h('p', use(() => id.value).name.value) })
  id.value = 2
  await nextTick()
  expect(text()).toBe('user 2')
  unmount()
  expect(use.keys()).toEqual([])
})

describe.each([
  ['whose composable throws', 'broken', 'broken'],
  ['that is invalid', new Map(), 'the key is an instance of Map'],
])('a new key %s', (_, bad, cause) => {
  it.each([true, false])(
    'is reported once, shows nothing old, and can be left again (rendered: %s)',
    async (rendered) => {
      const { use } = users()
      const id = ref<never>(1 as never)
      const { got, text, errors } = consume(
        () => use(id).name,
        (name) => rendered && name.value,
      )
      id.value = bad as never
      await flushPromises()
      expect(errors.map(String)).toEqual([expect.stringContaining(cause)])
      expect(text()).not.toContain('user 1')
      expect(() => got.value).toThrow(cause)
      expect(use.keys()).toEqual([])
      id.value = 2 as never
      await nextTick()
      expect([got.value, text()]).toEqual(['user 2', rendered ? 'user 2' : 'false'])
    },
  )
})

describe('with an async composable', () => {
  it('the awaited view follows the key, and a slow old answer never wins', async () => {
    const gates = [deferred(), deferred(), deferred()]
    const use = defineKeyed(async (id: number) => (await gates[id].promise, { id: ref(id) }))
    const key = ref(0)
    gates[0].resolve()
    const { id } = await consume(() => use(key)).got
    const shown = computed(() => id.value)
    expect(shown.value).toBe(0)
    for (const next of [1, 2]) {
      key.value = next
      await nextTick()
    }
    gates[2].resolve()
    await flushPromises()
    gates[1].resolve()
    await flushPromises()
    expect([shown.value, use.keys()]).toEqual([2, [2]])
  })

  it("a thenable's members move at once, awaited or not", async () => {
    const use = defineKeyed((id: number) => useAsyncState(async () => id, 0))
    const key = ref(1)
    const { got } = consume(() => use(key))
    const [direct, awaited] = [got.state, (await got).state]
    key.value = 2
    expect([direct.value, awaited.value]).toEqual([0, 0])
    await flushPromises()
    expect([direct.value, awaited.value]).toEqual([2, 2])
  })

  it('a rejection for the new key reaches the app once', async () => {
    const use = defineKeyed(async (id: number) => (id === 2 ? Promise.reject('down') : {}))
    const key = ref(1)
    const { got, errors } = consume(() => use(key))
    await got
    key.value = 2
    await flushPromises()
    expect(errors).toEqual(['down'])
  })
})
