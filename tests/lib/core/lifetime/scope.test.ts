import { describe, expect, it, vi } from 'vitest'
import { computed, nextTick, onScopeDispose, ref, watch } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { consume } from '../../../support/mount'

describe('reset', () => {
  it('runs the composable again with the same arguments, and keeps the consumers', async () => {
    const use = defineShared((start: number) => {
      let calls = 0
      const count = ref(start)
      return { total: computed(() => count.value * 2), add: () => (count.value += ++calls) }
    })
    const { got, text } = consume(
      () => ({ ...use(10) }),
      ({ total }) => total.value,
    )
    got.add()
    got.add()
    use.reset()
    await nextTick()
    expect([text(), got.add(), use.subscribers]).toEqual(['20', 11, 1])
  })

  it('ends the old run, watchers and all, before the new one starts', () => {
    const log: string[] = []
    const source = ref(0)
    let runs = 0
    const use = defineShared(() => {
      const run = ++runs
      log.push(`start ${run}`)
      watch(source, () => log.push(`watch ${run}`), { flush: 'sync' })
      onScopeDispose(() => log.push(`end ${run}`))
    })
    consume(use)
    use.reset()
    source.value++
    expect(log).toEqual(['start 1', 'end 1', 'start 2', 'watch 2'])
  })

  it('keeps a dependency that both runs use, and drops one that only the old run used', () => {
    const started = vi.fn()
    const [useBoth, useOld] = [defineShared(started), defineShared(() => {})]
    let runs = 0
    const use = defineShared(() => [useBoth(), runs++ || useOld()])
    consume(use)
    const counts: number[] = []
    watch(
      () => useBoth.subscribers,
      (count) => counts.push(count),
      { flush: 'sync' },
    )
    use.reset()
    expect(started).toHaveBeenCalledOnce()
    expect([useBoth.subscribers, useOld.active, counts]).toEqual([1, false, []])
  })

  it('disposes the scope and throws when the new run throws', () => {
    let runs = 0
    const use = defineShared(() => {
      if (++runs === 2) throw Error('broken')
      return ref(runs)
    })
    const { got } = consume(use)
    expect(use.reset).toThrow('broken')
    expect([use.active, got.value]).toEqual([false, 1])
    expect(consume(use).got.value).toBe(3)
  })

  it('disposes a scope that is only waiting out destroyAfter', () => {
    const composable = vi.fn()
    const use = defineShared(composable, { destroyAfter: 1000 })
    consume(use).unmount()
    use.reset()
    expect(use.active).toBe(false)
    expect(composable).toHaveBeenCalledOnce()
  })
})

describe('dispose', () => {
  it('leaves mounted consumers the last values, with no effects running', () => {
    const seen = vi.fn()
    const use = defineShared(() => {
      const count = ref(0)
      watch(count, seen, { flush: 'sync' })
      return count
    })
    const { got } = consume(use)
    got.value = 4
    use.dispose()
    expect([got.value, use.active, use.subscribers]).toEqual([4, false, 0])
    got.value = 5
    expect(seen).toHaveBeenCalledOnce()
  })

  it('keeps their leaving from touching a later scope', () => {
    const use = defineShared(() => ref(0))
    const old = consume(use)
    use.dispose()
    const fresh = consume(use)
    old.unmount()
    expect([use.subscribers, use.peek()]).toEqual([1, fresh.got])
  })

  it('from a plugin ends the run once it has finished', () => {
    const cleanup = vi.fn()
    const use = defineShared(() => {}, {
      plugins: [(scope) => (scope.dispose(), onScopeDispose(cleanup))],
    })
    consume(use)
    expect(use.active).toBe(false)
    expect(cleanup).toHaveBeenCalledOnce()
  })
})
