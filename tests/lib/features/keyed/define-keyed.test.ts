import { describe, expect, it, vi } from 'vitest'
import { computed, effectScope, ref } from 'vue'
import { defineKeyed, resetLabel, useRegistry } from 'vue-lifetimes'
import { isDev } from '../../../support/env'
import { consume } from '../../../support/mount'

const user = (id: number) => ({ name: ref(`user ${id}`) })
const counts = () =>
  useRegistry()
    .scopes()
    .map((scope) => [scope.key, scope.subscribers])

it('keeps one scope and one count for each key', () => {
  const use = defineKeyed(user)
  const summary = computed(() => [use.active, use.subscribers, use.keys()])
  expect(summary.value).toEqual([false, 0, []])
  const [a, b, c] = [1, 2, 1].map((id) => consume(() => use(id)))
  expect(a.got).toBe(c.got)
  expect(counts()).toEqual([
    [1, 2],
    [2, 1],
  ])
  expect(summary.value).toEqual([true, 3, [1, 2]])
  b.unmount()
  expect(summary.value).toEqual([true, 2, [1]])
})

it('peeks at, leases, resets and disposes one key or all', () => {
  const use = defineKeyed(user, { labels: ['session'] })
  expect(use.peek(1)).toBeUndefined()
  const names = [1, 2].map((id) => use.acquire(id).value.name)
  const after = (action: () => void) => {
    for (const name of names) name.value = 'changed'
    action()
    return names.map((name) => name.value)
  }
  expect(after(() => use.reset(1))).toEqual(['user 1', 'changed'])
  expect(after(() => use.reset(undefined))).toEqual(['changed', 'changed'])
  expect(after(() => use.reset())).toEqual(['user 1', 'user 2'])
  expect(after(() => resetLabel('session'))).toEqual(['user 1', 'user 2'])
  use.dispose(1)
  expect([use.keys(), use.subscribers, use.peek(2)!.name]).toEqual([[2], 1, names[1]])
  use.dispose()
  expect([use.keys(), use.subscribers]).toEqual([[], 0])
})

it('resets the other keys when one throws', () => {
  let broken = false
  const use = defineKeyed((id: number) => {
    if (broken && id === 1) throw Error('broken')
    return ref(0)
  })
  use(1)
  use(2).value = 5
  broken = true
  expect(() => use.reset()).toThrow('broken')
  expect([use.keys(), use(2).value]).toEqual([[2], 0])
})

it('lets one key use another, and throws on a cycle between keys', () => {
  const useSum = defineKeyed((n: number): number => n && n + useSum(n - 1))
  expect(useSum.acquire(3).value).toBe(6)
  const useLoop = defineKeyed((n: number): number => useLoop(1 - n), { name: 'loop' })
  expect(() => useLoop(0)).toThrow(isDev ? 'cycle loop -> loop -> loop' : 'loop: cycle')
})

describe('maxUnused', () => {
  it('disposes the longest unused, never one in use', () => {
    const use = defineKeyed(user, { maxUnused: 2 })
    use.acquire(0)
    for (const id of [1, 2, 1, 3]) use.acquire(id).release()
    expect(use.keys()).toEqual([0, 1, 3])
  })

  it('works beside destroyAfter', () => {
    vi.useFakeTimers()
    const use = defineKeyed(user, { maxUnused: 1, destroyAfter: 100 })
    for (const id of [1, 2]) use.acquire(id).release()
    expect(use.keys()).toEqual([2])
    vi.advanceTimersByTime(100)
    expect(use.keys()).toEqual([])
  })

  it('bounds what calls without a consumer start, and spares the view it is returning', () => {
    const use = defineKeyed(user, { maxUnused: 0 })
    for (const id of [1, 2, 3]) use(id)
    expect(use.keys()).toEqual([3])
  })

  it.each([-1, 1.5, '2'])('refuses %j', (maxUnused) => {
    expect(() => defineKeyed(user, { maxUnused } as never)).toThrow('user: maxUnused is invalid')
  })
})

it.each([
  [{}, 0],
  [{ destroy: false, maxUnused: 50 }, 50],
])('10,000 keys used and left with %j leave %i scopes', (options, left) => {
  const use = defineKeyed(user, options)
  for (let id = 0; id < 10_000; id++) {
    const consumer = effectScope()
    consumer.run(() => use(id))
    consumer.stop()
  }
  expect([useRegistry().scopes().length, use.keys().length, use.subscribers]).toEqual([
    left,
    left,
    0,
  ])
})
