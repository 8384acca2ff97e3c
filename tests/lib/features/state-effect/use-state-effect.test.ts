import { describe, expect, it, vi } from 'vitest'
import { createSSRApp, h, inject, nextTick, onMounted, provide, ref } from 'vue'
import { useRegistry, useStateEffect } from 'vue-lifetimes'
import { renderToString } from 'vue/server-renderer'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

const counter = () => ({ count: ref(0) })
const labelled = (label: string | undefined, addons?: object) => ({
  destroyLabels: ['Fresh'],
  props: { stateEffectDestroyLabel: label },
  addons,
})

it('wraps the view under its name, or under state', () => {
  expect(Object.keys(useStateEffect(counter, { name: 'shared' })())).toEqual(['shared'])
  expect(Object.keys(useStateEffect(counter, { name: null })())).toEqual(['state'])
  expect(useStateEffect(counter)().state.count.value).toBe(0)
})

it('is a full handle', () => {
  const use = useStateEffect(counter, { destroy: true })
  const lease = use.acquire()
  const { count } = lease.value.state
  count.value = 1
  use.reset()
  expect([count.value, use.subscribers, use.peek() === lease.value]).toEqual([0, 1, true])
  lease.release()
  expect(use.peek()).toBeUndefined()
})

it.each([
  [undefined, true],
  [false, true],
  ['custom', true],
  [true, false],
] as const)('with destroy: %s, is alive after its last consumer: %s', (destroy, alive) => {
  const use = useStateEffect(counter, { destroy })
  const [a, b] = [consume(use), consume(use)]
  a.unmount()
  expect(use.active).toBe(true)
  b.unmount()
  expect(use.active).toBe(alive)
})

it.runIf(isDev)('refuses an unknown destroy and a missing composable', () => {
  expect(() => useStateEffect(counter, { destroy: 'never' as never })).toThrow(
    'counter: destroy is invalid',
  )
  expect(() => useStateEffect(undefined as never)).toThrow('composable is not a function')
})

it('passes the options to the composable, and addons alone get no warning', () => {
  const someRef = ref(4)
  const use = useStateEffect((...args) => args[0].addons.someRef, { destroy: 'custom' })
  expect(consume(() => use({ addons: { someRef } })).got.state.value).toBe(4)
})

it("injects from the first caller's ancestors, also on a reset inside a router guard", () => {
  const use = useStateEffect(() => inject('who'))
  const { app } = mountApp({ setup: () => (provide('who', 'ancestor'), () => h(using(use))) })
  expect(use.peek()!.state).toBe('ancestor')
  app.runWithContext(use.reset)
  expect(use.peek()!.state).toBe('ancestor')
})

describe.each([true, 'custom'] as const)('a destroy label, with destroy: %s', (destroy) => {
  it("resets first, with this call's arguments, and the others see it", async () => {
    const use = useStateEffect((options) => ({ text: ref(options.addons.start) }), { destroy })
    const old = consume(
      () => use({ addons: { start: 'old' } }).state.text,
      (text) => text.value,
    )
    const listener = vi.fn()
    const stop = useRegistry().observe(listener)
    consume(() => (use(labelled('Fresh', { start: 'fresh' })).state.text.value += ' and written'))
    stop()
    await nextTick()
    expect(old.text()).toBe('fresh and written')
    expect(listener.mock.calls[0][0]).toMatchObject({ type: 'reset', label: 'Fresh' })
  })

  it('resets once for each component, and not a scope that the call starts', () => {
    const composable = vi.fn(counter)
    const use = useStateEffect(composable, { destroy })
    const call = () => use(labelled('Fresh'))
    for (const runs of [1, 2]) {
      consume(() => [call(), call(), onMounted(call)], call)
      expect(composable).toHaveBeenCalledTimes(runs)
    }
  })

  it('does nothing for another label, or a declared prop that was not passed', () => {
    const use = useStateEffect(counter, { destroy })
    consume(use).got.state.count.value = 1
    for (const label of ['Other', undefined]) {
      expect(consume(() => use(labelled(label))).got.state.count.value).toBe(1)
    }
  })

  it('warns in development when the prop is missing', () => {
    const use = useStateEffect(counter, { destroy })
    consume(() => use({ destroyLabels: ['Fresh'], props: {} }))
    const warning = expect.stringContaining('[vue-lifetimes] counter: destroyLabels came without')
    expect(takeLogs()).toEqual(isDev ? [warning] : [])
  })
})

it('ignores labels under destroy: false', () => {
  const use = useStateEffect(counter)
  consume(use).got.state.count.value = 1
  expect(consume(() => use(labelled('Fresh'))).got.state.count.value).toBe(1)
})

it('keeps a server render apart from the page, even where there is a DOM', async () => {
  const use = useStateEffect(counter)
  const root = {
    render: () => String(use().state.count.value),
    setup: () => void use().state.count.value++,
  }
  const pages = await Promise.all([1, 2].map(() => renderToString(createSSRApp(root))))
  expect([pages, use.active]).toEqual([['1', '1'], false])
})

it('logs no state for debug, and points to the missing devtools plugin once', () => {
  const debug = vi.spyOn(console, 'debug')
  for (let handles = 0; handles < 2; handles++) consume(useStateEffect(counter, { debug: true }))
  expect(takeLogs()).toEqual(isDev ? [expect.stringContaining('devtools plugin is missing')] : [])
  expect(debug).not.toHaveBeenCalled()
})
