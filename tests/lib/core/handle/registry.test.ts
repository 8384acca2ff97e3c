import { describe, expect, it, vi } from 'vitest'
import {
  effectScope,
  h,
  onScopeDispose,
  onUnmounted,
  nextTick,
  ref,
  watch,
  watchSyncEffect,
} from 'vue'
import { createRegistry, defineShared, resetLabel, useLifetime, useRegistry } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { isDev, sleep, thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

describe('a call finds its registry', () => {
  it('first in run(), in a composable and in a view function', () => {
    const registry = createRegistry()
    const use = defineShared(() => ({
      inComposable: useRegistry(),
      inFunction: () => useRegistry(),
    }))
    let view
    mountApp(
      using(() => (view = registry.run(use))),
      createRegistry(),
    )
    expect(view.inComposable).toBe(registry)
    expect(view.inFunction()).toBe(registry)
  })

  it("and in a composable's watchers, whichever registry was installed last", async () => {
    const source = ref(0)
    const seen: unknown[] = []
    const note = () => seen.push(useRegistry())
    const registry = createRegistry()
    registry.run(
      defineShared(() => [watch(source, note), effectScope().run(() => watch(source, note))]),
    )
    stage(createRegistry())
    source.value++
    await nextTick()
    expect(seen.map((it) => it === registry)).toEqual([true, true])
  })

  it('and in watchers that a run adds later', async () => {
    const source = ref(0)
    const seen: unknown[] = []
    const addWatcher = () => watch(source, () => seen.push(useRegistry()))
    const registry = createRegistry()
    const { run } = registry.run(defineShared(() => (addWatcher(), useLifetime())))
    run(addWatcher)!()
    run(() => [addWatcher(), addWatcher()])
    stage(createRegistry())
    source.value++
    await nextTick()
    expect(seen.map((it) => it === registry)).toEqual([true, true, true])
  })

  it("then in the caller's app", () => {
    const use = defineShared(() => ref(0))
    const views: unknown[] = []
    for (let apps = 0; apps < 2; apps++)
      mountApp(
        using(() => views.push(use())),
        createRegistry(),
      )
    expect(views[0]).not.toBe(views[1])
    expect(consume(use.peek).got).toBeUndefined()
  })

  it("then in the page's default, which apps share", () => {
    expect(consume(useRegistry).got).toBe(consume(useRegistry).got)
  })

  it('outside any app, in the registry installed last and still in use', () => {
    const page = useRegistry()
    const [first, second] = [createRegistry(), createRegistry()]
    const apps = [stage(first), stage(second)]
    expect(useRegistry()).toBe(second)
    expect(apps[0].app.runWithContext(useRegistry)).toBe(first)
    apps[1].unmount()
    expect(useRegistry()).toBe(first)
    apps[0].unmount()
    expect(useRegistry()).toBe(page)
  })

  it('and run() lets go of it when the function throws', () => {
    const registry = createRegistry()
    expect(() => registry.run(thrower('broken'))).toThrow('broken')
    expect(useRegistry()).not.toBe(registry)
  })
})

describe('a registry', () => {
  it('disposes dependents first, and stays usable', () => {
    const log: string[] = []
    const named = (name: string) =>
      defineShared(() => (onScopeDispose(() => log.push(name)), useLifetime()), { destroy: false })
    const [useA, useB, useC] = [named('a'), named('b'), named('c')]
    const registry = createRegistry()
    registry.run(() => {
      const [b, a] = [useB(), useA()]
      b.run(useC)
      a.run(useB)
    })
    registry.dispose()
    expect([log, registry.scopes()]).toEqual([['a', 'b', 'c'], []])
    registry.run(useA)
    expect(registry.scopes()).toHaveLength(1)
  })

  it('also disposes what a cleanup starts', () => {
    const useLate = defineShared(() => {})
    defineShared(() => onScopeDispose(useLate))()
    useRegistry().dispose()
    expect(useRegistry().scopes()).toEqual([])
  })

  it("is disposed when its last app unmounts, after the components' own hooks", () => {
    const log: string[] = []
    const use = defineShared(() => onScopeDispose(() => log.push('scope')), { destroy: false })
    const registry = createRegistry()
    const root = using(() => (use(), onUnmounted(() => log.push(`component ${use.active}`))))
    for (const app of [mountApp(root, registry), mountApp(root, registry)]) app.unmount()
    expect(log).toEqual(['component true', 'component true', 'scope'])
  })

  it('refuses to be the second in an app', () => {
    const { app } = stage(createRegistry())
    expect(() => app.use(createRegistry())).toThrow('the app has a registry already')
  })

  it('refuses what is not a function', () => {
    expect(() => useRegistry().run(1 as never)).toThrow(
      'registry.run: the argument is not a function',
    )
    expect(() => useRegistry().observe(1 as never)).toThrow('registry.observe: the argument is not')
  })
})

describe('scopes()', () => {
  it('describes each scope and who holds it', () => {
    const use = defineShared(() => ref(1), { name: 'user', labels: ['session'] })
    const { got } = consume(use, undefined, 'Header')
    defineShared(use, { name: 'cart' })()
    effectScope().run(use)
    use.acquire()
    const [user, cart] = useRegistry().scopes()
    expect(user).toMatchObject({
      name: 'user',
      key: undefined,
      labels: ['session'],
      subscribers: 4,
      runs: 1,
    })
    expect(user.value).toBe(got)
    expect(user.id).not.toBe(cart.id)
    expect(user.consumers.map(({ type, name }) => [type, name])).toEqual([
      ['component', 'Header'],
      ['scope', 'cart'],
      ['effectScope', undefined],
      ['lease', undefined],
    ])
    if (isDev) expect(user.consumers[3].trace!.split('\n')[0]).toContain('registry.test.ts')
    user.reset()
    expect(user.runs).toBe(2)
    user.dispose()
    expect(use.active).toBe(false)
  })

  it('tells the lifetimes apart', () => {
    defineShared(() => {}).acquire()
    defineShared(() => {}, { destroy: false })()
    defineShared(() => {}, { destroyAfter: 1000 })()
    defineShared(() => {})()
    expect(
      useRegistry()
        .scopes()
        .map((it) => it.lifetime),
    ).toEqual(['auto', 'kept', 'waiting', 'unclaimed'])
  })
})

describe('observe', () => {
  it('reports each event with its reason, label or consumer, until stopped', () => {
    const use = defineShared(() => ({ add: (n: number) => n, fail: thrower('broken') }), {
      name: 'cart',
      labels: ['session'],
    })
    const events: object[] = []
    const stop = useRegistry().observe(({ scope, consumer, ...rest }) =>
      events.push({ ...rest, scope: scope.name, by: consumer?.name }),
    )
    const { got, unmount } = consume(use, undefined, 'Page')
    got.add(2)
    expect(got.fail).toThrow('broken')
    consume(() => resetLabel('session'), undefined, 'Logout')
    unmount()
    stop()
    use()
    expect(events).toEqual(
      [
        { type: 'create' },
        { type: 'subscribe', by: 'Page' },
        { type: 'call', name: 'add', args: [2] },
        { type: 'call', name: 'fail', args: [] },
        { type: 'error', error: 'broken' },
        { type: 'reset', reason: 'label', label: 'session', by: 'Logout' },
        { type: 'unsubscribe', by: 'Page' },
        { type: 'dispose', reason: 'unused' },
      ].map((event) => ({ ...event, scope: 'cart' })),
    )
  })

  it.runIf(isDev)('names the component whose click reset a scope', () => {
    const use = defineShared(() => {})
    use()
    const names: unknown[] = []
    const stop = useRegistry().observe((event) => names.push(event.consumer?.name))
    const { element } = mountApp({ name: 'Logout', render: () => h('button') })
    // happy-dom has no window.event.
    vi.stubGlobal('event', { currentTarget: element.firstChild })
    use.reset()
    vi.unstubAllGlobals()
    stop()
    expect(names).toEqual(['Logout'])
  })

  it('does not take awaiting a view for a call', async () => {
    const registry = createRegistry()
    const types: string[] = []
    registry.observe((event) => types.push(event.type))
    await registry.run(defineShared(async () => 1)).finally(() => {})
    expect(types).toEqual(['create'])
  })

  it('reports a listener that throws, and goes on', () => {
    const registry = createRegistry()
    const { errors } = stage(registry)
    const later = vi.fn()
    registry.observe(thrower('listener'))
    registry.observe(later)
    expect(defineShared(() => 1)()).toBe(1)
    expect([errors, later.mock.calls.length]).toEqual([['listener'], 1])
  })

  it("keeps a listener's reads from the effect that caused the event", async () => {
    const source = ref(0)
    const registry = createRegistry()
    registry.observe(() => void source.value)
    const effect = vi.fn(() => registry.run(defineShared(() => {})))
    watchSyncEffect(effect)
    source.value++
    expect(effect).toHaveBeenCalledOnce()
    await sleep(0)
    allowLogs('a computed or watcher called it')
  })

  it('builds no event without a listener', () => {
    const use = defineShared(() => {})
    const nameRead = vi.fn(() => 'Page')
    const component = Object.defineProperty(
      using(() => {
        nameRead.mockClear()
        use()
        reads.push(nameRead.mock.calls.length)
      }),
      'name',
      { get: nameRead },
    )
    const reads: number[] = []
    const stop = useRegistry().observe(() => {})
    mountApp({ render: () => h(component) })
    stop()
    mountApp({ render: () => h(component) })
    expect(reads).toEqual([1, 0])
  })
})
