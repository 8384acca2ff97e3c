import { expect, it, vi } from 'vitest'
import { computed, effectScope, h, KeepAlive, nextTick, ref, watch } from 'vue'
import { defineShared, pauseWhenHidden, useLifetime } from 'vue-lifetimes'
import { mountApp, using } from '../../../support/mount'

const kept = { destroy: false, pauseWhenUnused: true }

it.each(['pre', 'sync'] as const)(
  'a %s watcher that a paused run gains is paused too, and catches up',
  async (flush) => {
    const [source, seen] = [ref(0), []]
    const use = defineShared(useLifetime, kept)
    const follow = () => watch(source, (value) => seen.push(value), { flush })
    use().run(follow)
    use().run(() => effectScope().run(follow))
    source.value++
    await nextTick()
    expect(seen).toEqual([])
    use.acquire()
    await nextTick()
    expect(seen).toEqual([1, 1])
  },
)

it('a watcher that was queued before the pause evaluates no computed', async () => {
  const source = ref(0)
  const getter = vi.fn(() => source.value)
  const lease = defineShared(() => void watch(computed(getter), () => {}), kept).acquire()
  source.value++
  lease.release()
  await nextTick()
  expect(getter).toHaveBeenCalledOnce()
})

it('a watcher that resumes itself waits for its paused scope', async () => {
  const [source, seen] = [ref(0), []]
  const use = defineShared(() => ({ resume: watch(source, (it) => seen.push(it)).resume }), kept)
  use().resume()
  source.value++
  await nextTick()
  expect(seen).toEqual([])
  use.acquire()
  await nextTick()
  expect(seen).toEqual([1])
})

it('a consumer that comes while hidden does not wake an unused scope', async () => {
  const [source, seen, isShown, hasChild] = [ref(0), [], ref(true), ref(false)]
  const use = defineShared(() => void watch(source, (it) => seen.push(it), { flush: 'sync' }), {
    ...kept,
    plugins: [pauseWhenHidden],
  })
  const Child = using(use)
  const Tab = { render: () => hasChild.value && h(Child) }
  mountApp({ render: () => h(KeepAlive, [isShown.value ? h(Tab) : h('p')]) })
  use()
  source.value++
  isShown.value = false
  await nextTick()
  hasChild.value = true
  await nextTick()
  expect([use.subscribers, seen]).toEqual([1, []])
  isShown.value = true
  await nextTick()
  expect(seen).toEqual([1])
})
