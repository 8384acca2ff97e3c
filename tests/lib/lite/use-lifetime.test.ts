import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, inject, onMounted, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { onBothEntries } from '../../support/entries'
import { deferred, isDev, thrower } from '../../support/env'
import { consume, mountApp, using } from '../../support/mount'

onBothEntries(({ defineKeyed, defineShared, useLifetime }) => {
  /** A handle, and the lifetime of each of its runs. */
  function recording(define = defineShared) {
    const lifetimes = []
    return { lifetimes, use: define(() => void lifetimes.push(useLifetime())) }
  }

  it('aborts its signal with the run, and resets a live run only', () => {
    const { use, lifetimes } = recording()
    const { unmount } = consume(use)
    lifetimes[0].reset()
    lifetimes[0].reset()
    expect(lifetimes.map((it) => it.signal.aborted)).toEqual([true, false])
    unmount()
    expect(lifetimes[1].signal.aborted).toBe(true)
  })

  it('adds watchers, hooks and dependencies to a live run only', async () => {
    const [{ use, lifetimes }, useClock] = [recording(), defineShared(() => ({}))]
    const [query, heard, mounted] = [ref(0), vi.fn(), vi.fn()]
    mountApp(using(use), (app) => app.provide('where', 'app'))
    const add = () => (watch(query, heard), onMounted(mounted), useClock(), inject('where'))
    expect(lifetimes[0].run(add)).toBe('app')
    await flushPromises(query.value++)
    use.reset()
    expect(lifetimes[0].run(add)).toBe(undefined)
    await flushPromises(query.value++)
    expect(heard).toHaveBeenCalledOnce()
    expect(mounted).toHaveBeenCalledOnce()
    expect(useClock.active).toBe(false)
  })

  it.runIf(isDev)('is refused outside a composable', () => {
    expect(useLifetime).toThrow('useLifetime: called outside a shared composable')
  })

  it('works on a server', async () => {
    const use = defineShared(async () => {
      const { run, previousEnded, signal } = useLifetime()
      await previousEnded
      return run(() => `aborted: ${signal.aborted}`)
    })
    const Page = { setup: () => use().then((text) => () => text) }
    expect(await renderToString(createSSRApp(Page))).toBe('aborted: false')
  })

  describe('onEnd', () => {
    it('calls back once at the end, or at once after it', () => {
      const [{ use, lifetimes }, early, late] = [recording(), vi.fn(), vi.fn()]
      const { unmount } = consume(use)
      lifetimes[0].onEnd(early)
      expect(early).not.toHaveBeenCalled()
      use.reset()
      unmount()
      lifetimes[0].onEnd(late)
      expect(early).toHaveBeenCalledOnce()
      expect(late).toHaveBeenCalledOnce()
    })

    it("gives a cleanup's error to the app, and goes on", async () => {
      const [{ use, lifetimes }, last] = [recording(), vi.fn()]
      const { errors } = mountApp(using(use))
      for (const cleanup of [thrower('thrown'), () => Promise.reject('rejected'), last]) {
        lifetimes[0].onEnd(cleanup)
      }
      use.reset()
      await lifetimes[1].previousEnded
      expect(errors).toEqual(['thrown', 'rejected'])
      expect(last).toHaveBeenCalledOnce()
    })
  })

  describe('previousEnded', () => {
    const hasResolved = async (promise) => {
      const resolved = vi.fn()
      promise.then(resolved)
      await flushPromises()
      return resolved.mock.calls.length > 0
    }

    it('waits for every earlier run, also across a quick remount', async () => {
      const [{ use, lifetimes }, closed] = [recording(), deferred()]
      const first = consume(use)
      lifetimes[0].onEnd(() => closed.promise)
      first.unmount()
      const second = consume(use)
      lifetimes[1].onEnd(() => {})
      second.unmount()
      consume(use)
      expect(await hasResolved(lifetimes[2].previousEnded)).toBe(false)
      closed.resolve()
      expect(await hasResolved(lifetimes[2].previousEnded)).toBe(true)
    })

    it('does not wait for another key or handle', async () => {
      const [rooms, other] = [recording(defineKeyed), recording(defineKeyed)]
      const lease = rooms.use.acquire('a')
      rooms.lifetimes[0].onEnd(() => deferred().promise)
      lease.release()
      for (const key of ['a', 'b']) rooms.use(key)
      other.use('a')
      const waits = [...rooms.lifetimes.slice(1), ...other.lifetimes].map((it) => it.previousEnded)
      expect(await Promise.all(waits.map(hasResolved))).toEqual([false, true, true])
    })
  })
})
