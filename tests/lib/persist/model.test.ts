// Random writes, endings, resets and reloads, against a storage that answers late and may fail.
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { clearLabel, resetLabel } from 'vue-lifetimes'
import { memory, page, storing } from '../../support/storage'

const action = fc.constantFrom(
  'write',
  'write',
  'write',
  'leave',
  'reset',
  'label',
  'clear',
  'reload',
  'answer',
  'answer',
  'fail',
)
const steps = fc.array(fc.record({ action, index: fc.nat(1), count: fc.nat(6) }), {
  maxLength: 40,
  size: 'max',
})

const microtasks = async () => {
  for (let count = 0; count < 60; count++) await null
}

async function play(steps) {
  const calls: ((fails?: boolean) => void)[] = []
  const storage = memory(
    (_, __, work) =>
      new Promise((resolve, reject) =>
        calls.push((fails) => (fails ? reject('fault') : resolve(work()))),
      ),
  )
  const uses = [storing('cart', () => 0, { labels: ['session'] }), storing('theme', () => 0)]
  /** What a later load may show: the last write alone, unless the storage has failed since. */
  const allowed = [[0], [0]]
  /** Each value since the last reset, and the default. */
  const history = [[0], [0]]
  const leases = []
  let [current, next, hasFailed] = [page({ storage }), 0, false]

  async function drain() {
    do {
      calls.shift()?.()
      await microtasks()
    } while (calls.length)
  }
  const viewOf = (index: number) => (leases[index] ??= current.hold(uses[index])).value
  const erase = (index: number) => ([allowed[index], history[index]] = [[0], [0]])
  async function reload() {
    // A storage that works again, for long enough to finish what is owed.
    current.run(() => resetLabel('nothing'))
    for (const lease of leases.splice(0)) lease?.release()
    await drain()
    current.unmount()
    current = page({ storage })
    const views = [0, 1].map(viewOf)
    await drain()
    views.forEach(({ state }, index) => {
      expect(hasFailed ? history[index] : allowed[index]).toContain(state.value)
      allowed[index] = [state.value]
    })
    hasFailed = false
  }

  for (const { action, index, count } of steps) {
    if (action === 'write') {
      viewOf(index).state.value = ++next
      allowed[index] = [next]
      history[index].push(next)
    } else if (action === 'leave') {
      leases[index]?.release()
      leases[index] = undefined
    } else if (action === 'reset' && leases[index]) {
      leases[index].reset()
      erase(index)
    } else if (action === 'label' || action === 'clear') {
      // `clearLabel` settles only once the storage has answered.
      const done = current.run(() => (action === 'label' ? resetLabel : clearLabel)('session'))
      done?.catch((error) => expect(error.cause).toBe('fault'))
      await microtasks()
      erase(0)
    } else if (action === 'reload') await reload()
    else if (action === 'fail' && calls.length) {
      hasFailed = true
      calls.splice(count % calls.length, 1)[0](true)
    } else if (action === 'answer') {
      for (let left = count; left >= 0 && calls.length; left--) {
        calls.splice(count % calls.length, 1)[0]()
        await microtasks()
      }
    }
    if (count % 2) await microtasks()
    leases.forEach((lease, at) => lease && expect(history[at]).toContain(lease.value.state.value))
  }
  await reload()
  current.unmount()
}

it('a reload shows the last write, and never what a reset has erased', async () => {
  const numRuns = Number(process.env.MODEL_RUNS ?? 300)
  await fc.assert(fc.asyncProperty(steps, play), { seed: 20261221, numRuns })
}, 600_000)
