import { afterEach, beforeEach, expect, it } from 'vitest'
import { reactive, ref, shallowRef, watch } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { Browser, Tab } from '../../support/tabs'

let browser: Browser
beforeEach(() => void (browser = new Browser()))
afterEach(() => browser.close())

/** Two tabs that store what `make` returns. */
async function twoTabs(make) {
  const use = defineShared(() => {
    const state = make()
    persist('state', state)
    return { state: () => state }
  })
  const tabs = []
  while (tabs.length < 2) {
    const tab = new Tab(browser)
    await tab.start({})
    await tab.run(() => (tab.state = use.acquire().value.state()))
    tabs.push(tab)
  }
  const change = async (task) => {
    await tabs[1].run(() => task(tabs[1].state))
    await browser.settle()
  }
  return { here: tabs[0].state, there: tabs[1].state, change }
}

it.each([
  ['refs', (data) => Object.fromEntries(Object.entries(data).map(([key, it]) => [key, ref(it)]))],
  ['a reactive object', reactive],
])("another tab's write fires no watcher of what it left alone, in %s", async (_, wrap) => {
  const { here, change } = await twoTabs(() =>
    wrap({
      title: '',
      rows: [{ id: 1, due: new Date(5) }],
      view: { size: 1 },
      names: new Map([[1, { first: 'Ada' }]]),
      tags: new Set(['a']),
    }),
  )
  const fired = []
  const state = reactive(here)
  for (const name in here)
    watch(
      () => state[name],
      () => fired.push(name),
      { deep: true },
    )
  await change((there) => (reactive(there).title = 'Tea'))
  expect([state.title, fired]).toEqual(['Tea', ['title']])
})

it.each([ref, shallowRef, reactive])(
  'a row stays the same object when it moves: %o',
  async (wrap) => {
    const { here, change } = await twoTabs(() =>
      wrap([
        { id: 1, notes: [] },
        { id: 2, notes: [] },
      ]),
    )
    const rowsOf = (state) => state.value ?? state
    const [first, second] = rowsOf(here)
    await change((there) => {
      const rows = [{ id: 0 }, rowsOf(there)[1], { ...rowsOf(there)[0], isDone: true }]
      if (there.value) there.value = rows
      else there.splice(0, 2, ...rows)
    })
    expect(rowsOf(here)).toEqual([{ id: 0 }, second, { ...first, isDone: true }])
    expect(rowsOf(here)[1]).toBe(second)
  },
)

it('a reactive Map and Set take only what differs, in the order of the other tab', async () => {
  const { here, change } = await twoTabs(() => ({
    map: reactive(
      new Map([
        ['a', { n: 1 }],
        ['b', { n: 2 }],
      ]),
    ),
    set: reactive(new Set([1, 2])),
  }))
  let calls = 0
  watch([() => here.map.get('a'), () => here.set.has(1)], () => calls++, {
    deep: true,
    flush: 'sync',
  })
  await change(({ map, set }) => void (map.set('b', { n: 3 }), set.add(3)))
  expect([calls, here.map.get('b'), [...here.set]]).toEqual([0, { n: 3 }, [1, 2, 3]])
  await change(({ set }) => void (set.delete(1), set.add(1)))
  expect([...here.set]).toEqual([2, 3, 1])
})

it('a changed object is replaced, so a constant stays as it is and a watcher of its ref fires', async () => {
  const [light, dark] = [
    { name: 'light', fonts: [] },
    { name: 'dark', fonts: [] },
  ]
  const { here, change } = await twoTabs(() => ref(light))
  const seen = []
  watch(here, (theme) => seen.push(theme.name))
  await change((there) => (there.value = dark))
  expect([light.name, seen]).toEqual(['light', ['dark']])
})

it('a selected row is one of the rows, also if only the selection has changed', async () => {
  const { here, change } = await twoTabs(() => ({
    selected: ref(),
    rows: ref([{ id: 1 }, { id: 2 }]),
  }))
  const second = here.rows.value[1]
  await change(({ selected, rows }) => (selected.value = rows.value[1]))
  expect(here.selected.value).toBe(second)
})

it.each([
  ['refs', () => ({ items: ref([]), revision: ref(0) }), reactive],
  ['one ref', () => ref({ items: [], revision: 0 }), (state) => state.value],
])('two tabs that derive one field from another come to rest, with %s', async (_, make, read) => {
  const { here, there, change } = await twoTabs(() => {
    const state = make()
    watch(
      () => read(state).items,
      () => read(state).revision++,
      { deep: true },
    )
    return state
  })
  let writes = 0
  browser.onChange = (key) => void (writes += Number(key === 'state'))
  await change((state) => read(state).items.push('tea'))
  expect([read(here).items, read(there).items]).toEqual([['tea'], ['tea']])
  expect(writes).toBeLessThanOrEqual(6)
  await change((state) => (read(state).revision = 100))
  expect(read(here).revision).toBeGreaterThanOrEqual(100)
})

it("a watcher's answer to another tab's change is stored", async () => {
  const { here, there, change } = await twoTabs(() => ref([]))
  watch(here, (jobs) => jobs.forEach((job) => (job.isDone = true)))
  for (const id of [1, 2, 3, 4]) await change((jobs) => jobs.value.push({ id }))
  expect(there.value.map((job) => job.isDone)).toEqual([true, true, true, true])
})
