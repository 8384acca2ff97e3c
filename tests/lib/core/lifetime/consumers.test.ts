import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import {
  effectScope,
  getCurrentScope,
  h,
  KeepAlive,
  nextTick,
  onBeforeMount,
  onBeforeUnmount,
  onMounted,
  onScopeDispose,
  onUnmounted,
  ref,
  shallowRef,
  Suspense,
  watch,
  watchEffect,
  withAsyncContext,
} from 'vue'
import { defineShared, useRegistry, useLifetime } from 'vue-lifetimes'
import { takeLogs } from '../../../support/console'
import { deferred, isDev, thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

const counter = () => ({ count: ref(0) })

describe('who counts', () => {
  it('an effect scope does', () => {
    const use = defineShared(counter)
    const scope = effectScope()
    scope.run(use)
    expect(use.subscribers).toBe(1)
    scope.stop()
    expect(use.active).toBe(false)
  })

  it('a Pinia store does, apart from the component that first used it', async () => {
    const use = defineShared(counter)
    const pinia = createPinia()
    const useStore = defineStore('store', () => ({ count: use().count }))
    const remove = await stage(pinia).add(using(useStore))
    await remove()
    expect(use.subscribers).toBe(1)
    useStore(pinia).$dispose()
    expect(use.active).toBe(false)
  })

  it.each<[string, (use: () => unknown) => object]>([
    ['a hook', (use) => using(() => onMounted(use))],
    ['a render function', (use) => ({ render: () => (use(), null) })],
    ['a functional component', (use) => () => (use(), null)],
    ['data()', (use) => ({ data: () => (use(), {}), render: () => null })],
    ['created()', (use) => ({ created: () => use(), render: () => null })],
  ])('a call from %s counts for the component', async (_, component) => {
    const use = defineShared(counter)
    const remove = await stage().add(component(use))
    expect(use.subscribers).toBe(1)
    await remove()
    expect(use.active).toBe(false)
  })

  it('a consumer counts once, however often it calls', () => {
    const use = defineShared(counter)
    consume(() => [use(), use(), onBeforeMount(use)], use)
    expect(use.subscribers).toBe(1)
  })

  it('a cached component counts until KeepAlive evicts it', async () => {
    const use = defineShared(counter)
    const page = shallowRef(using(use))
    mountApp({ render: () => h(KeepAlive, { max: 2 }, () => h(page.value)) })
    for (const expected of [1, 0]) {
      page.value = using(() => {})
      await nextTick()
      expect(use.subscribers).toBe(expected)
    }
  })

  it.each(['before', 'after'])(
    'one that Suspense abandons leaves nothing, calling %s its await',
    async (when) => {
      const composable = vi.fn(counter)
      const use = defineShared(composable)
      const gate = deferred()
      const page = shallowRef<object>({
        async setup() {
          if (when === 'before') use()
          const [promise, restore] = withAsyncContext(() => gate.promise)
          await promise
          restore()
          if (when === 'after') use()
          return () => null
        },
      })
      mountApp({ render: () => h(Suspense, () => h(page.value)) })
      page.value = using(() => {})
      await nextTick()
      gate.resolve()
      await flushPromises()
      expect(composable).toHaveBeenCalledOnce()
      expect(use.active).toBe(false)
    },
  )

  it('one whose setup threw leaves no count once it is gone', async () => {
    const use = defineShared(counter)
    const app = stage()
    const remove = await app.add({ setup: () => (use(), thrower('broken')()), render: () => null })
    await remove()
    expect(app.errors).toEqual(['broken'])
    expect(use.active).toBe(false)
  })

  it('a call from onUnmounted does not count', async () => {
    const use = defineShared(counter)
    consume(() => onUnmounted(use)).unmount()
    expect(use.subscribers).toBe(0)
    await nextTick()
    expect(use.active).toBe(false)
  })

  it('a click handler pins nothing', () => {
    const use = defineShared(counter)
    const { element } = mountApp({
      render: () => h('button', { onClick: () => use().count.value++ }),
    })
    element.querySelector('button')!.click()
    expect([use.active, use.subscribers]).toEqual([true, 0])
    const consumer = consume(use)
    element.querySelector('button')!.click()
    expect(consumer.got.count.value).toBe(2)
    consumer.unmount()
    expect(use.active).toBe(false)
  })
})

describe('the last consumer', () => {
  it('is the only one whose leaving matters: the others and newcomers keep sharing', () => {
    const use = defineShared(counter)
    const [a, b] = [consume(use), consume(use)]
    a.unmount()
    b.got.count.value = 7
    expect(consume(use).got).toBe(b.got)
    expect(use.peek()!.count.value).toBe(7)
  })

  it('disposes the scope synchronously, and the next call starts fresh', () => {
    const cleanup = vi.fn()
    const use = defineShared(() => (onScopeDispose(cleanup), counter()))
    const first = consume(use)
    first.got.count.value = 5
    first.unmount()
    expect(cleanup).toHaveBeenCalledOnce()
    expect(consume(use).got.count.value).toBe(0)
  })

  it('leaves the scope alive under destroy: false', () => {
    const use = defineShared(counter, { destroy: false })
    const first = consume(use)
    first.got.count.value = 5
    first.unmount()
    expect(consume(use).got.count.value).toBe(5)
  })

  it('takes its own watchers with it, made after a start or a reset', () => {
    const use = defineShared(() => (onUnmounted(() => {}), counter()), { destroy: false })
    const seen = vi.fn()
    consume(() => {
      watch(use().count, seen, { flush: 'sync' })
      use.reset()
      watch(use().count, seen, { flush: 'sync' })
    }).unmount()
    use().count.value++
    expect(seen).not.toHaveBeenCalled()
  })
})

describe('destroyAfter', () => {
  it('waits, and a new consumer cancels the wait', () => {
    vi.useFakeTimers()
    const use = defineShared(counter, { destroyAfter: 100 })
    consume(use).unmount()
    vi.advanceTimersByTime(99)
    const next = consume(use)
    vi.advanceTimersByTime(500)
    next.unmount()
    vi.advanceTimersByTime(99)
    expect(use.active).toBe(true)
    vi.advanceTimersByTime(1)
    expect(use.active).toBe(false)
  })

  it('ends a scope that never had a consumer, and uncounted calls do not prolong it', () => {
    vi.useFakeTimers()
    const use = defineShared(counter, { destroyAfter: 100 })
    use()
    vi.advanceTimersByTime(60)
    use()
    vi.advanceTimersByTime(40)
    expect(use.active).toBe(false)
  })

  it('does not fire for a later scope', () => {
    vi.useFakeTimers()
    const use = defineShared(counter, { destroyAfter: 100 })
    use()
    use.dispose()
    use.acquire()
    vi.advanceTimersByTime(200)
    expect(use.active).toBe(true)
  })
})

describe('pauseWhenUnused', () => {
  it('pauses watchers without a consumer, through a reset too, and catches up with the next', () => {
    const source = ref(0)
    const seen: number[] = []
    const use = defineShared(() => void watch(source, (it) => seen.push(it), { flush: 'sync' }), {
      destroy: false,
      pauseWhenUnused: true,
    })
    const first = consume(use)
    source.value = 1
    first.unmount()
    source.value = 2
    use.reset()
    source.value = 3
    expect(seen).toEqual([1])
    consume(use)
    expect(seen).toEqual([1, 3])
  })
})

describe('dependencies', () => {
  it('count the composable that calls them', () => {
    const useUser = defineShared(counter)
    const useCart = defineShared(() => [useUser(), useUser()])
    const [a, b] = [consume(useCart), consume(useCart)]
    expect(useUser.subscribers).toBe(1)
    a.unmount()
    b.unmount()
    expect(useUser.active).toBe(false)
  })

  it('stay alive until every cleanup of the dependent has run', () => {
    const log: string[] = []
    const useLog = defineShared(() => onScopeDispose(() => log.push('dependency')))
    const use = defineShared(() => {
      useLog()
      onScopeDispose(() => log.push(`dispose ${useLog.active}`))
      effectScope().run(() => onScopeDispose(() => log.push(`nested ${useLog.active}`)))
      onUnmounted(() => log.push(`unmounted ${useLog.active}`))
    })
    consume(use).unmount()
    expect(log.slice(0, 2).sort()).toEqual(['dispose true', 'nested true'])
    expect(log.slice(2)).toEqual(['unmounted true', 'dependency'])
  })

  it('throw on a cycle, with its path, and leave nothing', () => {
    const useCart = defineShared((): unknown => useUser(), { name: 'cart' })
    const useUser = defineShared((): unknown => useCart(), { name: 'user' })
    expect(useCart).toThrow(`[vue-lifetimes] cart: cycle${isDev ? ' cart -> user -> cart' : ''}.`)
    expect([useCart.active, useUser.active]).toEqual([false, false])
  })

  it('throw on a cycle that closes later', () => {
    const useUser = defineShared(() => useLifetime(), { name: 'user' })
    const useCart = defineShared(() => useUser(), { name: 'cart' })
    const lease = useCart.acquire()
    expect(() => lease.value.run(useCart)).toThrow(isDev ? 'cart -> user -> cart' : 'cart: cycle')
    lease.release()
    expect(useUser.active).toBe(false)
  })

  it('start and stop in a chain of 500', () => {
    const ended: number[] = []
    let use = defineShared(() => 0)
    for (let link = 1; link <= 500; link++) {
      const below = use
      use = defineShared(() => (onScopeDispose(() => ended.push(link)), below() + 1))
    }
    const lease = use.acquire()
    expect(lease.value).toBe(500)
    lease.release()
    expect(ended).toEqual(Array.from({ length: 500 }, (_, index) => 500 - index))
  })
})

describe('a composable that throws', () => {
  it('stops its effects, releases its dependencies, and is tried again', () => {
    const source = ref(0)
    const seen = vi.fn()
    const useDependency = defineShared(counter)
    let broken = true
    const use = defineShared(() => {
      useDependency()
      if (!broken) return counter()
      watch(source, seen, { flush: 'sync' })
      throw Error('broken')
    })
    expect(use).toThrow('broken')
    source.value++
    expect(seen).not.toHaveBeenCalled()
    expect([use.active, useDependency.active]).toEqual([false, false])
    broken = false
    expect(consume(use).got.count.value).toBe(0)
  })
})

describe('cleanups', () => {
  const failing = (log: string[]) => {
    const useDependency = defineShared(() => onScopeDispose(() => log.push('dependency')))
    return defineShared(() => {
      onBeforeUnmount(thrower('hook'))
      watchEffect((onCleanup) => onCleanup(thrower('watcher')))
      onScopeDispose(thrower('own'))
      effectScope().run(() => onScopeDispose(thrower('nested')))
      useDependency()
      onUnmounted(() => log.push('unmounted'))
    })
  }

  it('that throw reach the app and stop nothing else', async () => {
    const log: string[] = []
    const use = failing(log)
    const app = stage()
    const remove = await app.add(using(() => (use(), onUnmounted(() => log.push('component')))))
    await remove()
    expect(app.errors.sort()).toEqual(['hook', 'nested', 'own', 'watcher'])
    expect(log).toEqual(['unmounted', 'dependency', 'component'])
  })

  it('that throw are logged where there is no error handler', () => {
    const log: string[] = []
    failing(log).acquire().release()
    expect(takeLogs().sort()).toEqual(['hook', 'nested', 'own', 'watcher'])
    expect(log).toEqual(['unmounted', 'dependency'])
  })

  it('that throw in a watcher made later stop nothing else', () => {
    const useDependency = defineShared(() => {})
    const lease = defineShared(() => (useDependency(), { scope: getCurrentScope()! })).acquire()
    lease.value.scope.run(() => watchEffect((onCleanup) => onCleanup(thrower('late'))))
    lease.release()
    expect([takeLogs().at(-1), useDependency.active]).toEqual(['late', false])
  })

  it.each(['call', 'reset', 'dispose'] as const)('may %s their own handle', (action) => {
    let runs = 0
    const use = defineShared(() => {
      runs++
      onScopeDispose(() => void (action === 'call' ? use() : use[action]()))
    })
    consume(use).unmount()
    expect([runs, use.active]).toEqual([1, false])
  })

  it('may dispose their own handle during a reset, which then starts nothing', () => {
    let runs = 0
    const use = defineShared(() => (runs++, onScopeDispose(() => use.dispose())))
    consume(use)
    use.reset()
    expect([runs, use.active]).toEqual([1, false])
  })

  it('may call another handle, which no component is counted for', () => {
    const useOther = defineShared(counter)
    const use = defineShared(() => onScopeDispose(() => useOther().count.value++))
    consume(() => (use(), use.dispose()))
    expect([useOther.peek()!.count.value, useOther.subscribers]).toEqual([1, 0])
  })

  it.each(['sync', 'pre'] as const)(
    'a %s watcher may reset or dispose its own scope',
    async (flush) => {
      const use = defineShared(() => {
        const count = ref(0)
        watch(count, (value) => (value === 1 ? use.reset() : use.dispose()), { flush })
        return count
      })
      const { got } = consume(use)
      got.value = 1
      await nextTick()
      expect([got.value, use.subscribers]).toEqual([0, 1])
      got.value = 2
      await nextTick()
      expect([got.value, use.active]).toEqual([2, false])
    },
  )
})

describe.each([
  ['onMounted', (call) => onMounted(call)],
  [
    'a watcher',
    (call) => {
      const source = ref(0)
      watch(source, call)
      source.value++
    },
  ],
])('two kept scopes, where one calls the other in %s', (_, later) => {
  it('work, follow resets and end with their registry', async () => {
    const seen: unknown[] = []
    const useUser = defineShared(() => (later(() => seen.push(useCart().size.value)), ref('Ada')), {
      destroy: false,
    })
    const useCart = defineShared(() => ({ user: useUser(), size: ref(2) }), { destroy: false })
    const { errors } = mountApp(using(useCart))
    await nextTick()
    useUser.reset()
    await nextTick()
    expect([errors, seen]).toEqual([[], [2, 2]])
    useRegistry().dispose()
    expect([useUser.active, useCart.active]).toEqual([false, false])
  })
})
