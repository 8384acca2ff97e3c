// Hydration changes values, and nothing else.
import { expect, it } from 'vitest'
import { computed, isRef, reactive, ref, shallowRef } from 'vue'
import { createRegistry, defineKeyed, defineShared, resetLabel } from 'vue-lifetimes'
import { hydrate, hydrated } from 'vue-lifetimes/ssr'
import { takeLogs } from '../../support/console'
import { isDev } from '../../support/env'
import { named, receive, serve } from '../../support/snapshots'

const withGetter = () => ({
  qty: 1,
  get total() {
    return this.qty * 10
  },
})
function withComputed() {
  const line = reactive({ qty: 1, total: computed(() => line.qty * 10) })
  return line
}

it.each<[string, () => unknown, (view) => { qty: number; total: number }]>([
  ['a getter in a ref', () => ref(withGetter()), (it) => it.value],
  ['a getter in a shallow ref', () => shallowRef(withGetter()), (it) => it.value],
  [
    'a getter deep in a reactive object',
    () => reactive({ a: { b: withGetter() } }),
    (it) => it.a.b,
  ],
  ['a computed in a list', () => reactive({ lines: [withComputed()] }), (it) => it.lines[0]],
  [
    'a computed in a ref of a list',
    () => ({ lines: ref([withComputed()]) }),
    (it) => it.lines.value[0],
  ],
  ['a computed in a Map', () => reactive(new Map([['a', withComputed()]])), (it) => it.get('a')],
])('%s goes on deriving', (_, composable, lineOf) => {
  const use = named(composable)
  const line = lineOf(receive(serve(() => (lineOf(use()).qty = 2)))(use))
  expect([line.qty, line.total]).toEqual([2, 20])
  line.qty = 3
  expect(line.total).toBe(30)
})

it('refs inside a shallow ref stay the refs that the composable holds', () => {
  const use = named(() => {
    const count = ref(0)
    return { box: shallowRef({ count, list: [count], note: '' }), read: () => count.value }
  })
  const { box, read } = receive(serve(() => (use().box.value.count.value = 5)))(use)
  expect([isRef(box.value.count), isRef(box.value.list[0]), read()]).toEqual([true, true, 5])
})

it("development warns with the path where the browser's run has nothing that derives", () => {
  const use = named(() => ({ lines: ref<object[]>([withGetter()]), box: shallowRef({}) }))
  const sent = serve(() => {
    use().lines.value.push(withGetter())
    use().box.value = { count: ref(1) }
  })
  expect(receive(sent)(use).lines.value[1].total).toBe(10)
  const warning = expect.stringContaining(
    'it: lines[1].total, box.count was a getter, computed or ref',
  )
  expect(takeLogs()).toEqual(isDev ? [warning] : [])
})

it('one object that 500 scopes reach is sent once, and arrives as one', () => {
  const catalog = { items: Array.from({ length: 200 }, (_, id) => ({ id, name: `item ${id}` })) }
  const use = defineKeyed(() => shallowRef(), { name: 'row', destroyAfter: 1000 })
  const sendFrom = (count: number) =>
    serve(() => Array.from({ length: count }, (_, key) => (use(key).value = catalog)))
  const sent = sendFrom(500)
  expect(sent.length - sendFrom(1).length).toBeLessThan(500 * 60)
  const [a, b] = receive(sent)(() => [use(0).value, use(499).value])
  expect([a === b, a]).toEqual([true, catalog])
})

it('what a serialiser has revived arrives as it is', () => {
  const [error, browser] = [new Error('down'), createRegistry()]
  hydrate(browser, { version: 1, entries: [{ name: 'it', value: { error } }] })
  expect(browser.run(named(() => ({ error: ref() }))).error.value).toBe(error)
})

it("a scope that starts late does not write the server's value into one that was reset", () => {
  const useUser = defineShared(() => ref('guest'), { labels: ['session'] })
  const use = named(() => ({ user: useUser() }))
  const inBrowser = receive(serve(() => (use().user.value = 'ada')))
  inBrowser(() => resetLabel('session'))
  expect(inBrowser(use).user.value).toBe('guest')
})

it('development warns when two handles without a name use one hydrated key', () => {
  const [useA, useB] = [1, 2].map(() => defineShared(() => hydrated('loaded', ref(false))))
  receive(serve(useA))(() => [useB(), useA(), useA.reset()])
  expect(takeLogs()).toEqual(isDev ? [expect.stringContaining("also uses hydrated('loaded')")] : [])
})

it('a handle that is defined again, as by saving its file, is no duplicate', () => {
  const version = () => named(() => ref(0), { destroy: false })
  const first = version()
  const inBrowser = receive(serve(() => first().value++))
  expect([inBrowser(first).value, inBrowser(version()).value, inBrowser(version()).value]).toEqual([
    1, 0, 0,
  ])
})
