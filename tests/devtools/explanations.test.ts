import './backend'
import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, onTestFinished } from 'vitest'
import { effectScope, ref } from 'vue'
import * as full from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import * as lite from 'vue-lifetimes/lite'
import { splitPlace } from '../../devtools/names'
import { shortenKeys } from '../../devtools/tab/app/short-keys'
import { isDev } from '../support/env'
import { using } from '../support/mount'
import { inspect, shown } from './inspect'

describe.runIf(isDev).each([
  ['full', full],
  ['lite', lite as unknown as typeof full],
])('a scope of the %s entry', (_, { defineKeyed }) => {
  it.each([
    [{}, 'It ends when that one leaves.', undefined],
    [{ destroy: false }, 'It stays when that one leaves', /^Kept, because destroy is false/],
    [{ destroyAfter: 60_000 }, 'It ends 60 s after that one leaves.', /^Ends in \d\d s/],
    [{ maxUnused: 20 }, 'one of at most 20 unused keys', /^One of 2 unused keys.* keeps 20/],
  ])('says why it is alive, with %o', async (options, whileHeld, afterwards) => {
    const panel = await inspect()
    const use = defineKeyed((id: number) => ref(id), { name: 'it', ...options })
    onTestFinished(() => use.dispose())
    const why = async () => (await panel.node('it(1)')) && (await panel.details('it(1)')).scope.why
    const remove = await panel.add(using(() => [use(1), use(2)]))
    expect(await why()).toContain(whileHeld)
    await remove()
    expect(await why()).toEqual(afterwards && expect.stringMatching(afterwards))
  })

  it('names the Pinia store or the effect scope that holds it', async () => {
    const panel = await inspect([devtools, full.createRegistry(), createPinia()])
    const useRate = defineKeyed((id: number) => ref(id), { name: 'rate' })
    onTestFinished(() => useRate.dispose())
    const useInner = defineStore('inner', () => (useRate(() => 1), {}))
    const useOuter = defineStore('outer', () => (useInner(), useRate(2), {}))
    await panel.add(using(useOuter))
    effectScope().run(function startPolling() {
      useRate(3)
    })
    const holderOf = async (id: number) => (await panel.details(`rate(${id})`)).consumers
    expect(await holderOf(1)).toEqual({ effectScope: 'Pinia store "inner"' })
    expect(await holderOf(2)).toEqual({ effectScope: 'Pinia store "outer"' })
    expect((await holderOf(3)).effectScope).toMatch(/^an effect scope at .*startPolling/)
    useInner().$dispose()
    expect((await panel.history()).join()).toContain('Pinia store "inner" left rate(1)')
  })
})

it.runIf(isDev)('a write by a function that no view has is put down to that function', async () => {
  const panel = await inspect()
  const composable = () => {
    const count = ref(0)
    async function load() {
      await flushPromises()
      count.value++
    }
    void load()
    return { count }
  }
  full.defineShared(composable, { name: 'it' })()
  const lastChange = async () => shown((await panel.rows('it'))['last changes']?.[0]?.value)
  await expect.poll(lastChange).toMatch(/^count: 0 → 1, by load\(\), at .*explanations\.test\.ts/)
})

it.each([
  ['load.then.failed.value (src/a.ts)', 'load'],
  ['async load (src/a.ts)', 'load'],
  ['load/<@src/a.ts', 'load'],
  ['socket.onmessage (src/a.ts)', 'socket.onmessage'],
  ['watch.immediate (src/a.ts)', undefined],
  ['src/a.ts', undefined],
])('the function of the frame %s is %s', (place, name) => {
  expect(splitPlace(place)).toEqual({ name, file: 'src/a.ts' })
})

describe('long keys', () => {
  const long = 'x'.repeat(100)

  it('are shortened to what sets them apart', () => {
    const queries = [1, 2].flatMap((page) =>
      ['a', 'b'].map((sort) => JSON.stringify({ long, page, more: long, sort })),
    )
    expect([...shortenKeys(queries).values()]).toEqual([
      '…"page":1…"sort":"a"}',
      '…"page":1…"sort":"b"}',
      '…"page":2…"sort":"a"}',
      '…"page":2…"sort":"b"}',
    ])
    expect([...shortenKeys([`${long}1`, `${long}2`]).values()]).toEqual(['…xxxxxxx1', '…xxxxxxx2'])
  })

  it.runIf(isDev)('that differ only in the middle have different names', async () => {
    const panel = await inspect()
    const use = full.defineKeyed((key: string) => ref(key), { name: 'it' })
    for (const middle of 'ab') use.acquire(long + middle + long).release()
    const starts = (await panel.history()).filter((it) => it.startsWith('create'))
    expect(new Set(starts).size).toBe(2)
  })
})
