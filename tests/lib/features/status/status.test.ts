import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import { isReadonly, nextTick, ref } from 'vue'
import {
  defineKeyed,
  defineShared,
  onReset,
  resetLabel,
  useLifetime,
  useStateEffect,
  useStatus,
} from 'vue-lifetimes'
import { deferred, thrower } from '../../../support/env'
import { consume } from '../../../support/mount'

const session = { labels: ['session'] }

describe('onReset', () => {
  it('calls back with the new result there, until its caller or its stop function ends it', () => {
    let runs = 0
    const use = defineShared(() => ({ run: ref(++runs) }), { destroy: false })
    const seen: string[] = []
    const listen = (name: string) => () => onReset(use(), () => seen.push(name + use().run.value))
    const [a, b] = [consume(listen('a')), consume(listen('b'))]
    use.reset()
    a.unmount()
    use.reset()
    b.got()
    use.reset()
    use.dispose()
    expect(seen.sort()).toEqual(['a2', 'b2', 'b3'])
  })

  it('waits for an async result, and for a retry', async () => {
    let runs = 0
    const use = defineShared(async () => (++runs === 2 ? Promise.reject('down') : ref(runs)))
    const seen: number[] = []
    const { got } = consume(() => (onReset(use(), () => seen.push(run.value)), use()))
    const run = await got
    for (const expected of [[], [3]]) {
      use.reset()
      await flushPromises()
      expect(seen).toEqual(expected)
    }
  })

  it('follows a key, whose changing is no reset and starts nothing early', async () => {
    const started = vi.fn(() => ({}))
    const use = defineKeyed(started)
    const [id, callback] = [ref(1), vi.fn()]
    use.acquire(1)
    consume(() => onReset(use(id), callback))
    id.value = 2
    id.value = 3
    await nextTick()
    use.reset(1)
    expect([callback.mock.calls.length, use.keys()]).toEqual([0, [1, 3]])
    use.reset(3)
    expect([callback.mock.calls.length, started.mock.calls.length]).toEqual([1, 4])
  })

  it.each([
    ['the dependency alone', {}, () => ({})],
    ['both', session, () => ({})],
    ['both, and the dependency is async', session, async () => ({})],
    ['the dependency of a paused scope', { pauseWhenUnused: true, destroy: false }, () => ({})],
  ])('cascades, and restarts a scope once when a label resets %s', async (_, options, user) => {
    const useUser = defineShared(user, session)
    const cart = vi.fn(() => void onReset(useUser(), useLifetime().reset))
    const { unmount } = consume(defineShared(cart, options))
    if (options.pauseWhenUnused) unmount()
    for (const runs of [2, 3]) {
      await flushPromises()
      resetLabel('session')
      await flushPromises()
      expect(cart).toHaveBeenCalledTimes(runs)
    }
  })

  it('reports a callback that fails, and goes on', async () => {
    const use = defineShared(() => ({}))
    const callbacks = [thrower('sync'), () => Promise.reject('async'), vi.fn()]
    const { errors } = consume(() => callbacks.map((it) => onReset(use(), it)))
    use.reset()
    await flushPromises()
    expect([errors, callbacks[2].mock.calls.length]).toEqual([['sync', 'async'], 1])
  })

  it('takes what a useStateEffect handle returns', () => {
    const [use, callback] = [useStateEffect(() => ({})), vi.fn()]
    consume(() => onReset(use(), callback))
    use.reset()
    expect(callback).toHaveBeenCalledOnce()
  })

  it('refuses what is no view or no function', () => {
    const use = defineShared(() => ({}))
    expect(() => onReset(use, () => {})).toThrow('onReset: the first argument is not a view')
    expect(() => onReset(use(), 1 as never)).toThrow('onReset: the callback is not a function')
  })
})

it('useLifetime().reset does nothing once its run has ended', () => {
  const resets: (() => void)[] = []
  consume(defineShared(() => void resets.push(useLifetime().reset)))
  resets[0]()
  resets[0]()
  expect(resets).toHaveLength(2)
})

describe('useStatus', () => {
  function gated(define) {
    const gates: ReturnType<typeof deferred>[] = []
    return {
      gates,
      use: define(async () => (gates.push(deferred()), await gates.at(-1)!.promise, {})),
    }
  }
  const show = ({ pending, error }) => `${pending.value} ${error.value}`

  it('follows a run, its failure and the retry, awaited or not', async () => {
    const { gates, use } = gated(defineShared)
    const { text, got } = consume(() => useStatus(use()), show)
    const after = async (action) => (action(), await flushPromises(), text())
    expect([text(), isReadonly(got.pending), isReadonly(got.error)]).toEqual([
      'true undefined',
      true,
      true,
    ])
    expect(await after(() => gates[0].reject('down'))).toBe('false down')
    expect(await after(use.reset)).toBe('true undefined')
    expect(await after(() => gates[1].resolve())).toBe('false undefined')
    const awaited = useStatus(await use())
    use.reset()
    expect(show(awaited)).toBe('true undefined')
  })

  it('follows a key, also one that cannot be used', async () => {
    const { gates, use } = gated(defineKeyed)
    const id = ref<unknown>(1)
    const { got } = consume(() => useStatus(use(id)))
    gates[0].resolve()
    await flushPromises()
    expect(show(got)).toBe('false undefined')
    id.value = 2
    expect(show(got)).toBe('true undefined')
    id.value = new Map()
    expect(show(got)).toMatch(/^false .*the key is an instance of Map/)
  })
})
