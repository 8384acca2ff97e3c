import { describe, expect, it, vi } from 'vitest'
import { computed, nextTick, onScopeDispose, ref, watch } from 'vue'
import { defineShared, useRegistry } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { isDev, thrower } from '../../../support/env'
import { consume } from '../../../support/mount'

const counter = () => ({ count: ref(0) })

describe('a handle', () => {
  it('gives every caller the same view of one run', async () => {
    const composable = vi.fn(counter)
    const use = defineShared(composable)
    const a = consume(use)
    const b = consume(use, ({ count }) => count.value)
    a.got.count.value = 3
    await nextTick()
    expect(b.text()).toBe('3')
    expect(a.got).toBe(b.got)
    expect(composable).toHaveBeenCalledOnce()
  })

  it('takes its arguments from the call that starts the scope', () => {
    const use = defineShared((start: number) => ref(start))
    consume(() => use(1))
    expect(consume(() => use(2)).got.value).toBe(1)
    allowLogs('it was called with (2)')
  })

  it("is named by its option, or else by the function's name", () => {
    defineShared(counter)()
    defineShared(counter, { name: 'clicks' })()
    defineShared(() => 1)()
    const names = useRegistry()
      .scopes()
      .map((scope) => scope.name)
    expect(names).toEqual(['counter', 'clicks', undefined])
  })

  it('has reactive, read-only subscribers and active', async () => {
    const use = defineShared(counter)
    const observer = consume(
      () => computed(() => `${use.subscribers} ${use.active}`),
      (it) => it.value,
    )
    expect(observer.text()).toBe('0 false')
    const [a, b] = [consume(use), consume(use)]
    await nextTick()
    expect(observer.text()).toBe('2 true')
    a.unmount()
    b.unmount()
    await nextTick()
    expect(observer.text()).toBe('0 false')
    expect(() => Object.assign(use, { subscribers: 5 })).toThrow(TypeError)
  })

  it('peeks without starting or counting', () => {
    const use = defineShared(counter)
    expect(consume(use.peek).got).toBeUndefined()
    expect(use.active).toBe(false)
    const { got } = consume(use)
    expect(consume(use.peek).got).toBe(got)
    expect(use.subscribers).toBe(1)
  })

  it('does nothing on reset or dispose without a live scope', () => {
    const composable = vi.fn(counter)
    const use = defineShared(composable)
    use.reset()
    use.dispose()
    expect(composable).not.toHaveBeenCalled()
  })
})

describe('a lease', () => {
  it('is one consumer until released, and a second release does nothing', () => {
    const use = defineShared(counter)
    const [a, b] = [use.acquire(), use.acquire()]
    expect(a.value).toBe(b.value)
    a.release()
    a.release()
    expect(use.subscribers).toBe(1)
    b[Symbol.dispose]()
    expect(use.active).toBe(false)
  })

  it('outlives the component that took it', () => {
    const use = defineShared(counter)
    consume(use.acquire).unmount()
    expect(use.subscribers).toBe(1)
  })

  it('resets its scope, but not once released', () => {
    let runs = 0
    const use = defineShared(() => ++runs, { destroy: false })
    const lease = use.acquire()
    lease.reset()
    expect(lease.value).toBe(2)
    lease.release()
    lease.reset()
    expect(runs).toBe(2)
  })
})

describe('plugins', () => {
  it('run inside each run, after the composable, with the description and the result', () => {
    const log: unknown[] = []
    const use = defineShared(() => (log.push('composable'), counter()), {
      name: 'counter',
      plugins: [
        (scope, { count }) => {
          log.push(scope.name)
          watch(count, (value) => log.push(value), { flush: 'sync' })
          onScopeDispose(() => log.push('end'))
        },
      ],
    })
    const { count } = consume(use).got
    count.value = 1
    use.reset()
    count.value = 2
    expect(log).toEqual(['composable', 'counter', 1, 'end', 'composable', 'counter', 2])
  })

  it('fail the run when they throw', () => {
    const cleanup = vi.fn()
    const use = defineShared(() => onScopeDispose(cleanup), { plugins: [thrower(Error('no'))] })
    expect(use).toThrow('no')
    expect(cleanup).toHaveBeenCalledOnce()
    expect(use.active).toBe(false)
  })
})

describe.runIf(isDev)(
  'in development, misuse throws at definition, naming the handle and the cause',
  () => {
    it.each([
      [{ destroy: 'custom' }, 'destroy is invalid'],
      [{ destroyAfter: -1 }, 'destroyAfter is invalid'],
      [{ destroyAfter: NaN }, 'destroyAfter is invalid'],
      [{ destroyAfter: Infinity }, 'destroyAfter is invalid'],
      [{ destroyAfter: '5' }, 'destroyAfter is invalid'],
      [{ destroyAfter: 5, destroy: false }, 'destroyAfter needs destroy: true'],
      [{ labels: 'session' }, 'labels is invalid'],
      [{ plugins: [1] }, 'plugins is invalid'],
      [{ hydrate: 'count' }, 'hydrate is invalid'],
      [{ pauseWhenUnused: 1 }, 'pauseWhenUnused is invalid'],
      ['cart', 'options is invalid'],
    ])('%j', (options, cause) => {
      expect(() => defineShared(counter, options as never)).toThrow(
        `[vue-lifetimes] counter: ${cause}.`,
      )
    })

    it('adds the fix in development only', () => {
      const text = '[vue-lifetimes] cart: composable is not a function.'
      expect(() => defineShared(counter() as never, { name: 'cart' })).toThrow(
        new TypeError(isDev ? `${text} Pass the function itself, without calling it.` : text),
      )
    })
  },
)
