import { describe, expect, it } from 'vitest'
import { h, inject, nextTick, onMounted, provide, ref } from 'vue'
import { defineKeyed, defineShared, resetLabel, useRegistry, useStateEffect } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { consume, mountApp, stage, using } from '../../../support/mount'

const provider = (setup: () => unknown, ...children: object[]) => ({
  name: 'Provider',
  setup: () => (setup(), () => children.map((child) => h(child))),
})

describe('handle.provide', () => {
  it('gives a component and its descendants a scope that no other subtree shares', () => {
    const use = defineShared((start = 'app') => ref(start))
    const seen: string[] = []
    const Reader = using(() => seen.push(use().value))
    const subtree = (start: string, ...more: object[]) =>
      provider(
        () => (use.provide(start), seen.push(use().value)),
        provider(() => {}, Reader),
        ...more,
      )
    mountApp(provider(() => {}, subtree('a', subtree('inner'), Reader), subtree('b'), Reader))
    expect(seen).toEqual(['a', 'a', 'inner', 'inner', 'a', 'b', 'b', 'app'])
    expect(use.subscribers).toBe(1)
  })

  it.each([{}, { destroy: false }, { destroyAfter: 1000 }])(
    'holds it until the provider unmounts, with %j',
    async (options) => {
      const use = defineShared(() => ref(0), options)
      const remove = await stage().add(provider(use.provide, using(use)))
      expect(useRegistry().scopes()).toMatchObject([
        { provider: 'Provider', subscribers: 2, lifetime: 'auto' },
      ])
      await remove()
      expect(useRegistry().scopes()).toEqual([])
    },
  )

  it('returns a lease that resets that scope alone; a label resets them all', () => {
    const use = defineShared(() => ref(0), { labels: ['form'] })
    const [a, b] = [consume(use.provide).got, consume(use.provide).got]
    const values = () => [a.value.value, b.value.value, use().value]
    a.value.value = b.value.value = use().value = 1
    a.reset()
    expect(values()).toEqual([0, 1, 1])
    use.reset()
    expect(values()).toEqual([0, 1, 0])
    resetLabel('form')
    expect(values()).toEqual([0, 0, 0])
  })

  it('lets the run inject what the component sees', () => {
    const use = defineShared(() => inject('theme'))
    let lease
    mountApp(
      provider(
        () => provide('theme', 'dark'),
        provider(() => (lease = use.provide())),
      ),
    )
    lease.reset()
    expect(lease.value).toBe('dark')
  })

  it("never lets an app-wide scope capture a subtree's, while a private one sees its siblings", () => {
    const useForm = defineShared((owner = 'app') => ({ owner }))
    const reader = () => ({ atStart: useForm().owner, later: () => useForm().owner })
    const [useWide, useLegacy, usePrivate] = [
      defineShared(reader),
      useStateEffect(reader),
      defineShared(reader),
    ]
    let seen
    const Child = using(() => {
      seen = [useWide(), useLegacy().state, usePrivate()].map((it) =>
        [it.atStart, it.later()].join(),
      )
    })
    mountApp(provider(() => (useForm.provide('subtree'), usePrivate.provide()), Child))
    expect(seen).toEqual(['app,app', 'app,app', 'subtree,subtree'])
    allowLogs('it uses the app-wide')
  })

  it('starts the private scope again for a descendant that comes after a dispose', async () => {
    const use = defineShared((owner = 'app') => owner)
    const shown = ref(false)
    const Child = { render: () => shown.value && use() }
    const { text } = mountApp(provider(() => use.provide('subtree'), Child))
    useRegistry().scopes()[0].dispose()
    shown.value = true
    await nextTick()
    expect([text(), use.active]).toEqual(['subtree', false])
  })

  it('works for one key of a keyed handle', () => {
    const use = defineKeyed((id: number) => ref(id))
    let seen
    const Child = using(() => (seen = [use(1).value, use(2).value]))
    mountApp(provider(() => (use.provide(1).value.value = 100), Child))
    expect([seen, use.keys()]).toEqual([[100, 2], [2]])
  })

  it('throws outside setup, and starts nothing', () => {
    const use = defineShared(() => {}, { name: 'form' })
    const text = '[vue-lifetimes] form: provide() was called outside setup()'
    expect(use.provide).toThrow(text)
    expect(defineShared(use.provide)).toThrow(text)
    expect(String(mountApp(using(() => onMounted(use.provide))).errors)).toContain(text)
    expect(useRegistry().scopes()).toEqual([])
  })
})
