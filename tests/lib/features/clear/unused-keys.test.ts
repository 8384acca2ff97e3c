// Ada has looked at two orders and left. Their keys are kept, and must not run for the next user.
import { describe, expect, it } from 'vitest'
import { h, nextTick, ref } from 'vue'
import { clearLabel, defineKeyed, type KeyedOptions } from 'vue-lifetimes'
import { stage, using } from '../../../support/mount'

async function browse(options: KeyedOptions) {
  const runs: string[] = []
  const useOrder = defineKeyed((id: string) => (runs.push(id), { text: ref(id) }), {
    labels: ['session'],
    ...options,
  })
  const app = stage()
  const id = ref('ada-1')
  const leave = await app.add(using(() => useOrder(id)))
  id.value = 'ada-2'
  await nextTick()
  runs.length = 0
  return { app, runs, useOrder, leave }
}

describe.each([{ maxUnused: 20 }, { destroy: false }, { destroyAfter: 60_000 }])('%j', (kept) => {
  it('ends the keys that were unused', async () => {
    const { runs, useOrder, leave } = await browse(kept)
    await leave()
    expect(useOrder.keys()).toEqual(['ada-1', 'ada-2'])
    await clearLabel('session')
    expect(useOrder.keys()).toEqual([])
    expect(useOrder.peek('ada-1')).toBeUndefined()
    expect(runs).toEqual([])
  })

  it('ends the key of a page that leaves during the logout', async () => {
    const { runs, useOrder, leave } = await browse(kept)
    await clearLabel('session', leave)
    expect(useOrder.keys()).toEqual([])
    expect(runs).toEqual([])
  })

  it('runs none of them for a list that peeks at each', async () => {
    const { app, runs, useOrder, leave } = await browse(kept)
    await leave()
    const texts = () => useOrder.keys().map((id) => useOrder.peek(id)?.text.value)
    await app.add({ render: () => h('p', texts().join()) })
    expect(app.text()).toBe('ada-1,ada-2')
    await clearLabel('session')
    expect(app.text()).toBe('')
    expect(runs).toEqual([])
  })
})

it('restarts a kept key on use if a module has its view', async () => {
  const useOrder = defineKeyed(() => ref('new'), { labels: ['session'], destroy: false })
  const order = useOrder('draft')
  order.value = "Ada's"
  await clearLabel('session')
  expect(order.value).toBe('new')
})
