import { kit } from './backend'
import { describe, expect, it } from 'vitest'
import { onMounted, reactive, ref, shallowRef, triggerRef, watchSyncEffect } from 'vue'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { defineShared as defineLite } from 'vue-lifetimes/lite'
import { isDev, sleep } from '../support/env'
import { using } from '../support/mount'
import { inspect, listen, shown } from './inspect'

const HERE = 'devtools/changes.test.ts'

async function watching(composable, options = {}) {
  const panel = await inspect()
  const use = defineShared(composable, { name: 'it', destroy: false, ...options })
  const view = await use()
  await sleep()
  const changes = async () =>
    ((await panel.rows('it'))['last changes'] ?? [])
      .map((row) => shown(row.value).replace(/\S*changes\.test\.ts[\d:)]*/, HERE))
      .reverse()
  return { ...panel, use, view, changes }
}

describe.runIf(isDev)('a change', () => {
  it('has its path and both values, in lists, Maps, Sets and shallow refs', async () => {
    const { view, changes } = await watching(() => ({
      rows: ref([{ id: 1 }, { id: 2 }, { id: 3 }]),
      form: reactive({ prices: new Map(), 'odd key': '<b>' }),
      box: shallowRef({ n: 0 }),
    }))
    view.rows.value.shift()
    view.rows.value[0].done = true
    view.rows.value.push({ id: 4 })
    view.rows.value[2].id = 5
    view.form.prices.set('tea', 3n)
    delete view.form['odd key']
    view.box.value.n++
    triggerRef(view.box)
    expect((await changes()).map((it) => it.split(', by ')[0])).toEqual([
      'rows[0]: { id: 1 } → (none)',
      'rows[0].done: (none) → true',
      'rows[2]: (none) → { id: 4 }',
      'rows[2].id: 4 → 5',
      'form.prices.tea: (none) → 3n',
      'form["odd key"]: "<b>" → (none)',
      'box: { n: 0 } → { n: 1 }',
    ])
  })

  it('names the call, also after an await, or else the component, the file or a reset', async () => {
    const { view, use, add, changes } = await watching(() => {
      const n = ref(0)
      async function load() {
        n.value++
        await sleep()
        n.value++
      }
      return { n, load, add: () => n.value++ }
    })
    view.add()
    const loading = view.load()
    view.n.value++
    await loading
    await add(using(() => onMounted(() => view.n.value++), 'Editor'))
    use.reset()
    expect((await changes()).map((it) => it.split(', by ')[1])).toEqual([
      'it.add()',
      'it.load()',
      HERE,
      'it.load()',
      `<Editor>, at ${HERE}`,
      'a reset',
    ])
  })

  it("is in its call's group on the timeline", async () => {
    const { view, id } = await watching(() => {
      const [a, b] = [ref(0), ref(0)]
      return { a, b, both: () => a.value++ + b.value++ }
    })
    kit.ctx.state.timelineLayersState[id()] = true
    const sent = listen('sendTimelineEventToClient', id())
    view.both()
    view.both()
    view.a.value++
    await sleep()
    const groups = sent.map((it) => it.event.groupId)
    expect(groups.map((it) => groups.indexOf(it))).toEqual([0, 0, 0, 3, 3, 3, 6])
  })

  it('among thousands in a tick is counted, and the next is listed again', async () => {
    const { view, changes } = await watching(() =>
      ref(Array.from({ length: 1000 }, () => ({ n: 0 }))),
    )
    for (const row of view.value) row.n++
    await sleep()
    view.value[999].n++
    expect((await changes()).slice(-2)).toEqual([
      expect.stringContaining('950 more changes in the same tick'),
      `value[999].n: 1 → 2, by ${HERE}`,
    ])
  })

  it("adds nothing to what its writer's effect depends on", async () => {
    const { view } = await watching(() => {
      const form = ref({ text: '' })
      return { form, fill: (values) => (form.value = values) }
    })
    const stop = watchSyncEffect(() => view.fill(reactive({ text: 'default' })))
    view.form.value.text = 'typed'
    stop()
    expect(view.form.value.text).toBe('typed')
  })

  it('is heard in a list with holes', async () => {
    const { view, changes } = await watching(() => ref([]))
    view.value[2] = 'c'
    view.value[0] = 'a'
    expect((await changes()).at(-1)).toBe(`value[0]: undefined → "a", by ${HERE}`)
  })

  it('follows a row that moves, and none that has left', async () => {
    const { view, changes } = await watching(() => ref([{ n: 0 }, { n: 1 }, { n: 2 }]))
    const [first, second] = view.value
    view.value.reverse()
    view.value.splice(1, 1)
    first.n = 5
    second.n = 6
    expect((await changes()).at(-1)).toBe(`value[1].n: 0 → 5, by ${HERE}`)
  })

  it('is heard from the setup that starts the scope', async () => {
    const { use, add, changes } = await watching(() => ref(0))
    use.dispose()
    await add(using(() => use().value++, 'Editor'))
    expect(await changes()).toEqual([`value: 0 → 1, by <Editor>, at ${HERE}`])
  })

  it('starts no lite scope that a logout has cleared', async () => {
    const { rows } = await inspect()
    let runs = 0
    const options = { name: 'lite', labels: ['session'], destroy: false }
    const use = defineLite(() => ({ run: ref(++runs) }), options)
    const { run } = use()
    await sleep()
    await clearLabel('session', async () => {
      await sleep(300)
      await rows('lite')
    })
    await sleep(300)
    await rows('lite')
    expect(runs).toBe(1)
    expect(run.value).toBe(2)
    await sleep(300)
    use.reset()
    expect(shown((await rows('lite'))['last changes'][0].value)).toBe('run: 2 → 3, by a reset')
    use.dispose()
  })

  it('is heard in a cycle, and after a logout, which watching does not undo', async () => {
    let runs = 0
    const composable = () => {
      const state = reactive({ n: 0, run: ++runs })
      return { state: Object.assign(state, { self: state }) }
    }
    const { view, changes } = await watching(composable, { labels: ['session'] })
    await clearLabel('session')
    await sleep(300)
    expect(runs).toBe(1)
    expect(view.state.run).toBe(2)
    await sleep()
    view.state.n++
    expect((await changes()).at(-1)).toBe(`state.n: 0 → 1, by ${HERE}`)
  })
})
