import { flushPromises } from '@vue/test-utils'
import { useAsyncState } from '@vueuse/core'
import { describe, expect, it, vi } from 'vitest'
import { h, onMounted, onScopeDispose, ref, Suspense, watch } from 'vue'
import { defineShared, useLifetime } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { deferred } from '../../../support/env'
import { consume, mountApp } from '../../../support/mount'

/** An async handle whose runs finish when the test says so. */
function gated(options = {}) {
  const gates: ReturnType<typeof deferred<string>>[] = []
  const use = defineShared(async () => {
    gates.push(deferred())
    return { name: ref(await gates.at(-1)!.promise) }
  }, options)
  return { gates, use }
}

describe('an async composable', () => {
  it('runs once, and every caller awaits the same view', async () => {
    const { gates, use } = gated()
    const waiting = [consume(use).got, consume(use).got]
    gates[0].resolve('ada')
    const [a, b] = await Promise.all(waiting)
    expect([gates.length, a.name.value, a === b, (await use()) === a]).toEqual([
      1,
      'ada',
      true,
      true,
    ])
    expect(use()).toBeInstanceOf(Promise)
  })

  it('shows a reset through what was awaited and destructured', async () => {
    const { gates, use } = gated()
    const Page = {
      async setup() {
        const { name } = await use()
        return () => name.value
      },
    }
    const { text } = mountApp({ render: () => h(Suspense, () => h(Page)) })
    gates[0].resolve('ada')
    await flushPromises()
    use.reset()
    gates[1].resolve('bob')
    await flushPromises()
    expect([text(), use.subscribers]).toEqual(['bob', 1])
  })

  it('is disposed by a rejection, which reaches all who wait', async () => {
    const { gates, use } = gated()
    const [a, b] = [consume(use), consume(use)]
    const outcomes = Promise.allSettled([a.got, b.got])
    gates[0].reject('down')
    expect((await outcomes).map((it) => it.reason)).toEqual(['down', 'down'])
    expect([use.active, a.errors]).toEqual([false, []])
  })

  it('reports a rejection to the app when nobody waits', async () => {
    const { gates, use } = gated()
    const { errors } = consume(use)
    gates[0].reject('down')
    await flushPromises()
    expect(errors).toEqual(['down'])
  })

  it.each(['resolve', 'reject'] as const)(
    'sends waiters to the newer run, however the old one ends: %s',
    async (end) => {
      const { gates, use } = gated()
      const waiting = consume(use).got.then((view) => view)
      use.reset()
      gates[1].resolve('new')
      const view = await waiting
      gates[0][end]('old')
      await flushPromises()
      expect([view.name.value, use.active]).toEqual(['new', true])
    },
  )

  it('keeps a result that arrives after a dispose from the next scope', async () => {
    const { gates, use } = gated()
    const old = use()
    use.dispose()
    const fresh = use()
    gates[1].resolve('new')
    gates[0].resolve('old')
    expect([(await old).name.value, (await fresh).name.value]).toEqual(['old', 'new'])
    expect((await use()).name.value).toBe('new')
    allowLogs('used after its scope had ended')
  })

  it('runs plugins and mount hooks once it has its result', async () => {
    const log: unknown[] = []
    const use = defineShared(
      async () => {
        onMounted(() => log.push(`mounted ${name}`))
        const name = await Promise.resolve('ada')
        return { name }
      },
      { plugins: [(_, result) => log.push(result)] },
    )
    await consume(use).got
    expect(log).toEqual([{ name: 'ada' }, 'mounted ada'])
  })

  it('may be a thenable with members, which works both ways', async () => {
    let runs = 0
    const use = defineShared(() => useAsyncState(async () => ++runs, 0))
    const direct = consume(use).got.state
    expect(direct.value).toBe(0)
    const awaited = (await use()).state
    expect([direct.value, awaited.value]).toEqual([1, 1])
    use.reset()
    expect(direct.value).toBe(0)
    await use()
    expect([direct.value, awaited.value]).toEqual([2, 2])
  })
})

describe('useLifetime', () => {
  it('aborts its signal when the run ends', () => {
    const use = defineShared(() => useLifetime())
    const first = use().signal
    use.reset()
    const second = use().signal
    expect([first.aborted, second.aborted]).toEqual([true, false])
    use.dispose()
    expect(second.aborted).toBe(true)
  })

  it('makes effects, hooks and dependencies after an await, which end with the run', async () => {
    const source = ref(0)
    const log: string[] = []
    const useDependency = defineShared(() => {})
    const use = defineShared(async () => {
      const { run } = useLifetime()
      await null
      run(() => {
        useDependency()
        watch(source, () => log.push('watch'), { flush: 'sync' })
        onMounted(() => log.push('mounted'))
        onScopeDispose(() => log.push('end'))
      })
    })
    const consumer = consume(use)
    await consumer.got
    source.value++
    expect(useDependency.subscribers).toBe(1)
    consumer.unmount()
    source.value++
    expect([log, useDependency.active]).toEqual([['mounted', 'watch', 'end'], false])
  })

  it('runs nothing once the run has ended', () => {
    let lifetime
    defineShared(() => void (lifetime = useLifetime()))
      .acquire()
      .release()
    const late = vi.fn()
    expect(lifetime.run(late)).toBeUndefined()
    expect(late).not.toHaveBeenCalled()
  })

  it('throws outside a shared composable', () => {
    expect(useLifetime).toThrow('[vue-lifetimes] useLifetime: called outside a shared composable.')
  })
})
