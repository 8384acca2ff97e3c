// After a reset, nothing that the library holds or forwards brings the old state back.
import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import {
  h,
  nextTick,
  onMounted,
  onScopeDispose,
  reactive,
  ref,
  shallowRef,
  toRefs,
  watch,
} from 'vue'
import {
  defineKeyed,
  defineShared,
  onReset,
  resetLabel,
  useLifetime,
  useRegistry,
  useStateEffect,
} from 'vue-lifetimes'
import { deferred, thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

const session = { labels: ['session'] }
const account = () => {
  const email = ref('')
  return { email, state: reactive({ email }), set: (it: string) => (email.value = it) }
}

describe.each<[string, object, (view) => unknown]>([
  ['its label', session, () => {}],
  ['a cascade', {}, (view) => onReset(view, useLifetime().reset)],
])(
  "a late write stays out of a dependency's newer run, once %s has ended its run",
  (_, options, follow) => {
    const relay = (pick) => (use) => defineShared(() => pick(use), { destroy: false })
    it.each<[string, (use) => unknown, (got) => unknown]>([
      ['a destructured ref', (use) => use().email, (email) => (email.value = 'old')],
      ['a member read late', (use) => use(), (view) => (view.email.value = 'old')],
      ['a reactive member', (use) => use().state, (state) => (state.email = 'old')],
      ['a function', (use) => use().set, (set) => set('old')],
      ['toRefs', (use) => toRefs(use().state), ({ email }) => (email.value = 'old')],
      ['peek', (use) => use.peek(), (view) => view.set('old')],
      [
        'a lease',
        (use) => {
          const lease = use.acquire()
          onScopeDispose(lease.release)
          return lease
        },
        (lease) => lease.value.set('old'),
      ],
      [
        'a scope that hands it on',
        (use) => relay((it) => ({ ...it() }))(use)(),
        (it) => it.set('old'),
      ],
      [
        'a scope that hands it on in a group',
        (use) => relay((it) => ({ group: { email: it().email } }))(use)(),
        (it) => (it.group.email.value = 'old'),
      ],
      [
        'a scope that hands on toRefs of it',
        (use) => relay((it) => toRefs(it().state))(use)(),
        (it) => (it.email.value = 'old'),
      ],
    ])('through %s', async (_, take, write) => {
      const useAccount = defineShared(account, session)
      const response = deferred()
      const useProfile = defineShared(() => {
        const got = take(useAccount)
        follow(useAccount())
        return { load: async () => (await response.promise, write(got)) }
      }, options)
      const { email } = consume(useAccount).got
      const loading = consume(useProfile).got.load()
      resetLabel('session')
      response.resolve()
      await loading
      expect(email.value).toBe('')
      await useProfile().load()
      expect(email.value).toBe('old')
    })

    it.each([
      ['a followed key', () => defineKeyed(account, session), (use) => use(() => 1)],
      ['an async view', () => defineShared(async () => account(), session), (use) => use()],
      ['useStateEffect', () => useStateEffect(account, session), (use) => use().state],
    ])('through %s', async (_, define, call) => {
      const useAccount = define()
      let theirs
      const profile = () => {
        const view = call(useAccount)
        theirs ??= view
        follow(view)
      }
      consume(defineShared(profile, options))
      const [old, ours] = await Promise.all([theirs, consume(() => call(useAccount)).got])
      resetLabel('session')
      await flushPromises()
      old.email.value = 'old'
      expect(ours.email.value).toBe('')
    })
  },
)

describe("an ended run's late write stays out of a newer run", () => {
  it('of another key, when all keys are reset', () => {
    let late
    const use = defineKeyed((key: number) => (key ? void (late ??= use(0)) : account()))
    const { email } = consume(() => [use(0), use(1)]).got[0]
    use.reset()
    late.set('old')
    expect(email.value).toBe('')
  })

  it('of any scope that was reset before a chain of cascades reached it', () => {
    const [useAccount, useWallet] = [1, 2].map(() => defineShared(account, session))
    const useCart = defineShared(() => (onReset(useAccount(), useLifetime().reset), {}))
    let late
    const checkout = () => {
      const wallet = useWallet()
      late ??= wallet
      onScopeDispose(() => wallet.set('from a cleanup'))
      onReset(useCart(), useLifetime().reset)
    }
    const { email } = consume(() => (defineShared(checkout)(), useWallet())).got
    resetLabel('session')
    expect(email.value).toBe('')
    late.set('old')
    expect(email.value).toBe('')
  })

  it.each(['a click', 'onMounted'])(
    'in a function that takes the view itself, from %s',
    async (from) => {
      const useAccount = defineShared(account, session)
      const response = deferred()
      const useProfile = defineShared(
        () => async () => {
          const { email } = useAccount()
          await response.promise
          email.value = 'old'
        },
        session,
      )
      const { email } = consume(useAccount).got
      if (from === 'a click') consume(useProfile).got()
      else consume(() => onMounted(useProfile()))
      resetLabel('session')
      response.resolve()
      await flushPromises()
      expect(email.value).toBe('')
    },
  )

  it('after a dispose, but reaches a dependency that was not reset', () => {
    const useToasts = defineShared(() => reactive<string[]>([]))
    const toasts = consume(useToasts).got
    let late
    consume(defineShared(() => void (late = useToasts()))).unmount()
    late.push('saved')
    expect([...toasts]).toEqual(['saved'])
    useToasts.reset()
    late.push('too late')
    expect([...toasts]).toEqual([])
  })
})

describe('a view that outlives the run it was taken in goes on following', () => {
  it("in a Pinia store's setup", async () => {
    const useAccount = defineShared(account, session)
    const useStore = defineStore('store', () => ({ email: useAccount().email }))
    const pinia = createPinia()
    await stage(pinia).add(using(defineShared(() => void (useStore().email = 'old'), session)))
    useAccount.reset()
    useRegistry().scopes().at(-1)!.dispose()
    useAccount().email.value = 'new'
    useAccount.reset()
    expect(useStore(pinia).email).toBe('')
  })

  it('when a function hands it to a component', () => {
    const useAccount = defineShared(account, session)
    const useDirectory = defineShared(() => ({ find: () => useAccount() }), session)
    const { email } = consume(() => useDirectory().find()).got
    email.value = 'old'
    resetLabel('session')
    expect(email.value).toBe('')
  })
})

describe('after a reset that failed', () => {
  function offline(define = defineShared) {
    const network = { up: true, runs: 0 }
    const use = define(() => {
      if (!network.up) throw Error('offline')
      return { run: ref(++network.runs) }
    }, session)
    const consumer = consume(
      () => use(1).run,
      (run) => run.value,
    )
    network.up = false
    expect(() => resetLabel('session')).toThrow('offline')
    return { use, network, ...consumer }
  }

  describe.each([defineShared, defineKeyed])('of %o', (define) => {
    it.each<[string, (use) => unknown]>([
      ['reset()', (use) => use.reset()],
      ['resetLabel', () => resetLabel('session')],
      ['a call', (use) => use(1)],
    ])('%s tries again, and reconnects the consumers', async (_, retry) => {
      const { use, network, text, unmount } = offline(define)
      expect(() => retry(use)).toThrow('offline')
      expect([use.active, use.subscribers, use.peek(1)]).toEqual([false, 0, undefined])
      network.up = true
      retry(use)
      await nextTick()
      expect([text(), use.subscribers]).toEqual(['2', 1])
      unmount()
      expect(use.active).toBe(false)
    })
  })

  it.each([
    [[], 'first'],
    [['second'], 'second'],
  ])('a call with the arguments %j tries again with %j', (args, expected) => {
    const composable = vi.fn((name?: string) => ref(name))
    const use = defineShared(composable)
    const { got } = consume(() => use('first'))
    composable.mockImplementationOnce(thrower(Error('offline')))
    expect(use.reset).toThrow('offline')
    got.value = 'old'
    use(...args)
    expect(got.value).toBe(expected)
  })

  it.each(['dispose', 'unmount'])('nothing is left to try after %s', (how) => {
    const { use, network, unmount } = offline()
    if (how === 'dispose') use.dispose()
    else unmount()
    network.up = true
    use.reset()
    expect([network.runs, use.active]).toEqual([1, false])
  })

  it('observers see the scope go, with who is stranded, and come back', () => {
    const events: string[] = []
    const stop = useRegistry().observe((it) =>
      events.push(`${it.type} ${it.stranded?.length ?? ''}`),
    )
    const { use, network } = offline()
    network.up = true
    use.reset()
    stop()
    expect(events.slice(2)).toEqual(['error ', 'dispose 1', 'create ', 'reset '])
  })

  it('an async one reconnects what was awaited', async () => {
    let runs = 0
    const use = defineShared(async () => (++runs === 2 ? Promise.reject('offline') : ref(runs)))
    const { got, errors } = consume(use)
    const run = await got
    for (const shown of [1, 3]) {
      use.reset()
      await flushPromises()
      expect(run.value).toBe(shown)
    }
    expect([errors, use.subscribers]).toEqual([['offline'], 1])
  })
})

describe('a reset carries over', () => {
  it.each([
    { nodeType: 'document' },
    { nodeType: 1 },
    { $el: { nodeType: 1 } },
    { $: { emit() {} } },
    document.createTextNode('text'),
  ])('no data that only looks like an element: %#', (value) => {
    const use = defineShared(() => shallowRef())
    const { got } = consume(use)
    got.value = value
    use.reset()
    expect(got.value).toBeUndefined()
  })

  it.each([{ render: () => h('p') }, { setup: (_, { expose }) => (expose({}), () => null) }])(
    'a component in a template ref: %#',
    (Child) => {
      const use = defineShared(() => shallowRef())
      mountApp({
        setup: () =>
          (
            (child) => () =>
              h(Child, { ref: child })
          )(use()),
      })
      const before = use().value
      use.reset()
      expect([!!before, use().value === before]).toEqual([true, true])
    },
  )
})

it('each run gets its own copy of its key', () => {
  const seen: number[] = []
  const use = defineKeyed((query: { page: number }) => (seen.push(query.page), reactive(query)))
  use({ page: 1 }).page = 2
  use.keys()[0].page = 3
  use.reset()
  expect([seen, use.keys(), useRegistry().scopes()[0].key]).toEqual([
    [1, 1],
    [{ page: 1 }],
    { page: 1 },
  ])
})

it('an async composable may await what its dependency sets in onMounted', async () => {
  const useReady = defineShared(() => ({
    ready: new Promise((resolve) => onMounted(() => resolve('ready'))),
  }))
  const useBetween = defineShared(async () => await useReady().ready)
  const use = defineShared(async () => await useBetween())
  expect(await consume(use).got).toBe('ready')
})

it('a watcher that rejects after its run has ended reaches the app', async () => {
  const [source, response, unhandled] = [ref(0), deferred(), vi.fn()]
  process.once('unhandledRejection', unhandled)
  const use = defineShared(() => void watch(source, () => response.promise))
  const { errors } = consume(use)
  source.value++
  await nextTick()
  use.reset()
  response.reject('late')
  await flushPromises()
  process.off('unhandledRejection', unhandled)
  expect([errors, unhandled.mock.calls]).toEqual([['late'], []])
})
