import { expect, it, vi } from 'vitest'
import { computed, onMounted, onScopeDispose, ref, watchSyncEffect } from 'vue'
import { createRegistry, defineShared, resetLabel } from 'vue-lifetimes'
import { consume } from '../../../support/mount'

const session = { labels: ['session'] }

it('resets the scopes that carry the label, and no others', () => {
  const handles = [session, { labels: ['a', 'session'] }, { labels: ['a'] }, {}].map((options) =>
    defineShared(() => ref(0), options),
  )
  const refs = handles.map((use) => consume(use).got)
  for (const it of refs) it.value = 1
  resetLabel('session')
  expect(refs.map((it) => it.value)).toEqual([0, 0, 1, 1])
})

it('stays within the current registry', () => {
  const use = defineShared(() => ref(0), session)
  const elsewhere = createRegistry().run(use)
  elsewhere.value = 1
  resetLabel('session')
  expect(elsewhere.value).toBe(1)
})

it('ends dependents first, then starts dependencies first, then mounts', () => {
  const log: string[] = []
  const logged = (name: string) => {
    log.push(`start ${name}`)
    onMounted(() => log.push(`mount ${name}`))
    onScopeDispose(() => log.push(`end ${name}`))
  }
  const useUser = defineShared(() => logged('user'), session)
  consume(defineShared(() => (useUser(), logged('cart')), session))
  log.length = 0
  resetLabel('session')
  expect(log).toEqual([
    'end cart',
    'end user',
    'start user',
    'start cart',
    'mount user',
    'mount cart',
  ])
})

it.each(['directly', 'through a scope without the label', 'only in the new run', 'by peeking'])(
  "never shows a new run another labelled scope's old state, used %s",
  (how) => {
    const useUser = defineShared(() => ref('guest'), session)
    const useGreeting = defineShared(() => {
      const user = useUser()
      return computed(() => user.value)
    })
    let runs = 0
    const useCart = defineShared(() => {
      if (how === 'directly') return { owner: useUser().value }
      if (how.startsWith('through')) return { owner: useGreeting().value }
      return { owner: runs++ && (how === 'by peeking' ? useUser.peek()! : useUser()).value }
    }, session)
    const cart = consume(useCart).got
    consume(useUser).got.value = 'ada'
    const greeting = useGreeting.peek()
    if (greeting) expect(greeting.value).toBe('ada')
    resetLabel('session')
    expect(cart.owner).toBe('guest')
  },
)

it('shows a watcher all the scopes change at once', () => {
  const [a, b] = [1, 2].map(() => consume(defineShared(() => ref(0), session)).got)
  a.value = b.value = 1
  const seen = vi.fn()
  watchSyncEffect(() => seen(a.value, b.value))
  resetLabel('session')
  expect(seen.mock.calls).toEqual([
    [1, 1],
    [0, 0],
  ])
})

it('disposes a scope that is only waiting', () => {
  const use = defineShared(() => ref(0), { ...session, destroyAfter: 1000 })
  consume(use).unmount()
  resetLabel('session')
  expect(use.active).toBe(false)
})

it.each([1, 2])('resets the rest when %i throw, and then throws', (failures) => {
  let broken = false
  const failing = Array.from({ length: failures }, (_, index) =>
    defineShared(() => {
      if (broken) throw Error(`broken ${index}`)
    }, session),
  )
  failing.forEach((use) => consume(use))
  const { got } = consume(defineShared(() => ref(0), session))
  got.value = 1
  broken = true
  expect(() => resetLabel('session')).toThrow(failures === 1 ? 'broken 0' : '2 runs failed')
  expect([got.value, failing.some((use) => use.active)]).toEqual([0, false])
})

it('refuses a label that is not a string', () => {
  expect(() => resetLabel(['session'] as never)).toThrow('resetLabel: the label is not a string')
})
