import { flushPromises } from '@vue/test-utils'
import { expect, it } from 'vitest'
import { createApp, ref } from 'vue'
import { onBothEntries } from '../../support/entries'
import { deferred } from '../../support/env'
import { consume } from '../../support/mount'

onBothEntries(({ defineShared }) => {
  /** An async handle, and a way to answer each of its runs. */
  function defineSlow(options = {}) {
    const runs = []
    const use = defineShared(async () => {
      runs.push(deferred())
      return { name: ref(await runs.at(-1).promise) }
    }, options)
    return { use, runs }
  }

  it('gives every caller one run, through then, catch and finally', async () => {
    const { use, runs } = defineSlow()
    const views = [use().then((it) => it), use().catch(() => {}), use().finally(() => {})]
    runs[0].resolve('Ada')
    expect(use()).toBeInstanceOf(Promise)
    expect((await Promise.all(views)).map((it) => it.name.value)).toEqual(['Ada', 'Ada', 'Ada'])
    expect(runs).toHaveLength(1)
  })

  it('what was awaited keeps its values through a reset, until the new ones come', async () => {
    const { use, runs } = defineSlow()
    const view = use()
    runs[0].resolve('first')
    const { name } = await view
    use.reset()
    const again = view.then((it) => it.name.value)
    await flushPromises()
    expect(name.value).toBe('first')
    runs[1].resolve('second')
    expect({ again: await again, name: name.value }).toEqual({ again: 'second', name: 'second' })
  })

  it.each(['resolve', 'reject', 'hang'])(
    'who waits during a reset gets the new result, if the old run should %s',
    async (outcome) => {
      const { use, runs } = defineSlow()
      const waiting = use().then((it) => it)
      use.reset()
      runs[0][outcome]?.('old')
      await flushPromises()
      runs[1].resolve('new')
      expect((await waiting).name.value).toBe('new')
    },
  )

  it('a late result never overwrites a newer one', async () => {
    const { use, runs } = defineSlow()
    use()
    use.reset()
    runs[1].resolve('new')
    const { name } = await use()
    runs[0].resolve('old')
    await flushPromises()
    expect(name.value).toBe('new')
  })

  it('a rejection reaches those who wait, and the next call tries again', async () => {
    const { use, runs } = defineSlow()
    const { got } = consume(use)
    runs[0].reject(new Error('down'))
    await expect(Promise.resolve(got)).rejects.toThrow('down')
    expect(use.active).toBe(false)
    const retried = use()
    runs[1].resolve('up')
    expect((await retried).name.value).toBe('up')
    expect(use.subscribers).toBe(1)
  })

  it('a guard still gets the result if the last consumer leaves first', async () => {
    const { use, runs } = defineSlow()
    const { unmount } = consume(use)
    const guard = createApp({})
      .runWithContext(use)
      .then((it) => it.name.value)
    unmount()
    runs[0].resolve('Ada')
    expect({ name: await guard, active: use.active }).toEqual({ name: 'Ada', active: false })
  })

  it('the failure of a run that has ended is not reported', async () => {
    const { use, runs } = defineSlow()
    const { unmount, errors } = consume(use)
    unmount()
    runs[0].reject(new Error('aborted'))
    await flushPromises()
    expect(errors).toEqual([])
  })

  it('a composable may return the view of another', async () => {
    const { use, runs } = defineSlow()
    const { got } = consume(defineShared(() => use()))
    runs[0].resolve('Ada')
    expect((await got).name.value).toBe('Ada')
  })

  it('a promise with members is state at once', () => {
    const use = defineShared(() => Object.assign(Promise.resolve(), { data: ref('cached') }))
    expect(use().data.value).toBe('cached')
  })
})
