// The work of a logout, counted for a short list and for one that is four times as long.
import { expect, it, vi } from 'vitest'
import { getCurrentInstance, h, ref, Suspense, version } from 'vue'
import { clearLabel, defineKeyed } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { mountApp } from '../../../support/mount'

const labels = ['session']
const ids = (count: number) => Array.from({ length: count }, (_, id) => id)

/** How often the logout steps along Vue's list of what the template had read. */
async function stepsInOneTemplate(keys: number) {
  let user = 'Ada'
  const useCell = defineKeyed(() => ref(user), { labels })
  let table
  const { text, unmount } = mountApp({
    setup() {
      table = getCurrentInstance()
      return () => ids(keys).map((id) => useCell(id).value)
    },
  })
  let steps = 0
  for (let link = table.effect.deps; link; link = link.nextDep) {
    let next = link.nextDep
    Object.defineProperty(link, 'nextDep', { get: () => (steps++, next), set: (it) => (next = it) })
  }
  await clearLabel('session', () => (user = 'Bob'))
  expect(text()).toBe('Bob'.repeat(keys))
  unmount()
  return steps
}

it('grows with the keys that one template reads, and no faster', async () => {
  expect(await stepsInOneTemplate(400)).toBeLessThan(6 * (await stepsInOneTemplate(100)))
  // That release queues a render once for each trigger, and takes a hundred for a loop.
  if (version === '3.5.0') allowLogs('app errorHandler')
})

/** How often the logout asks whether a run is still worth waiting for, which it does by the clock. */
async function looksAtNestedRows(rows: number) {
  let user = 'Ada'
  // Each answer comes in a task of its own, as a response does.
  const load = () => new Promise((resolve) => setImmediate(() => resolve(ref(user))))
  const rowOf = (Child?) => {
    const useText = defineKeyed(load, { labels })
    return {
      props: ['id'],
      async setup({ id }) {
        const text = await useText(id)
        return () => h('p', [text.value, Child && h(Child, { id })])
      },
    }
  }
  const Row = rowOf(rowOf())
  const list = () => ids(rows).map((id) => h(Row, { id }))
  const { text, unmount } = mountApp({ render: () => h(Suspense, () => h('div', list())) })
  await expect.poll(text, { timeout: 30_000 }).toBe('AdaAda'.repeat(rows))
  const now = Date.now
  let looks = 0
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (looks++, now()))
  await clearLabel('session', () => (user = 'Bob'))
  clock.mockRestore()
  expect(text()).toBe('BobBob'.repeat(rows))
  unmount()
  return looks
}

it('grows with the rows whose child awaits another key, and no faster', async () => {
  expect(await looksAtNestedRows(240)).toBeLessThan(6 * (await looksAtNestedRows(60)))
})
