import { useToggle } from '@vueuse/core'
import { describe, expect, it, vi } from 'vitest'
import {
  computed,
  customRef,
  h,
  isReactive,
  isReadonly,
  isRef,
  isShallow,
  nextTick,
  onMounted,
  reactive,
  readonly,
  ref,
  shallowRef,
  toRaw,
  toRef,
  toRefs,
  triggerRef,
  watch,
  watchSyncEffect,
} from 'vue'
import { defineShared } from 'vue-lifetimes'
import { consume, mountApp } from '../../../support/mount'

/** A handle whose composable is told the number of its run. */
function numbered<T>(composable: (run: number) => T) {
  let runs = 0
  return defineShared(() => composable(++runs))
}

const kinds: [string, (run: number) => unknown, (it: never) => unknown][] = [
  ['ref', ref, (it) => it.value],
  ['shallowRef', shallowRef, (it) => it.value],
  ['computed', (run) => computed(() => run), (it) => it.value],
  ['readonly ref', (run) => readonly(ref(run)), (it) => it.value],
  ['getter ref', (run) => toRef(() => run), (it) => it.value],
  ['property ref', (run) => toRef(reactive({ run }), 'run'), (it) => it.value],
  [
    'untracked custom ref',
    (run) => customRef(() => ({ get: () => run, set() {} })),
    (it) => it.value,
  ],
  ['function', (run) => () => run, (it) => it()],
  ['reactive object', (run) => reactive({ deep: { run } }), (it) => it.deep.run],
  ['readonly object', (run) => readonly({ run }), (it) => it.run],
  ['reactive array', (run) => reactive([run]), (it) => it.map((item) => item).join()],
  ['reactive Map', (run) => reactive(new Map([['run', run]])), (it) => it.get('run')],
  ['reactive Set', (run) => reactive(new Set([run])), (it) => [...it].join()],
]

const places: [string, (value: unknown) => unknown, (view: never) => unknown][] = [
  ['the whole result', (value) => value, (view) => view],
  ['a member', (value) => ({ value }), ({ value }) => value],
  ['a tuple item', (value) => [0, value], ([, value]) => value],
  [
    'a member of a nested group',
    (value) => ({ group: { x: ref(), value } }),
    ({ group: { value } }) => value,
  ],
]

describe.each(places)('%s stays current through resets', (_, wrap, unwrap) => {
  it.each(kinds)('as a %s', async (_, make, read) => {
    const use = numbered((run) => wrap(make(run)))
    const { got, text } = consume(() => unwrap(use()), read)
    for (const run of ['2', '3']) {
      use.reset()
      expect(String(read(got))).toBe(run)
      await nextTick()
      expect(text()).toBe(run)
    }
    expect(unwrap(use())).toBe(got)
  })
})

describe('members act like the originals', () => {
  it.each(kinds)("a %s answers Vue's questions alike", (_, make) => {
    const answers = (it) => [
      isRef(it),
      isReactive(it),
      isReadonly(it),
      isShallow(it),
      Array.isArray(it),
      it instanceof Map,
      typeof it,
    ]
    expect(answers(defineShared(() => ({ it: make(1) }))().it)).toEqual(answers(make(1)))
  })

  it('toRefs and toRaw follow the run', () => {
    const use = numbered((run) => reactive({ run }))
    const view = use()
    const { run } = toRefs(view)
    use.reset()
    run.value += 10
    expect(toRaw(view)).toEqual({ run: 12 })
    expect(isReactive(toRaw(view))).toBe(false)
  })

  it('triggerRef and watch work before and after a reset', () => {
    const use = numbered((run) => ({ list: shallowRef([run]), state: reactive({ run }) }))
    const { list, state } = use()
    const seen: string[] = []
    watch(list, (it) => seen.push(`list ${it}`), { flush: 'sync' })
    watch(state, (it) => seen.push(`state ${it.run}`), { flush: 'sync' })
    use.reset()
    list.value.push(9)
    triggerRef(list)
    state.run = 7
    expect(seen.sort()).toEqual(['list 2', 'list 2,9', 'state 2', 'state 7'])
  })

  it('collections can be changed', () => {
    const use = defineShared(() => ({ list: reactive([1]), map: reactive(new Map()) }))
    const { list, map } = use()
    const sizes = computed(() => [list.length, map.size])
    use.reset()
    list.push(2, 3)
    list.splice(0, 1)
    map.set('a', 1)
    expect(sizes.value).toEqual([2, 1])
    expect(JSON.stringify(list)).toBe('[2,3]')
    expect(Object.keys(list)).toEqual(['0', '1'])
  })

  it('v-model and v-for work after a reset', async () => {
    const use = numbered((run) => ({ text: ref(`run ${run}`), list: reactive([run]) }))
    const { element, text } = mountApp({
      setup: () => ({ ...use() }),
      template: '<input v-model="text"><i v-for="item in list">{{ item }}</i>',
    })
    const input = element.querySelector('input')!
    use.reset()
    await nextTick()
    expect([input.value, text()]).toEqual(['run 2', '2'])
    input.value = 'typed'
    input.dispatchEvent(new Event('input'))
    expect(use().text.value).toBe('typed')
  })

  it("a template ref is filled for the new run's onMounted", () => {
    const seen: unknown[] = []
    const use = defineShared(() => {
      const box = ref<Element>()
      onMounted(() => seen.push(box.value))
      return { box }
    })
    const { element } = mountApp({
      setup() {
        const { box } = use()
        return () => h('div', { ref: box })
      },
    })
    use.reset()
    expect(seen).toEqual([element.firstChild, element.firstChild])
  })

  it('this is the result, or what the caller gives', () => {
    class Store {
      #count = ref(0)
      add() {
        return ++this.#count.value
      }
    }
    const use = defineShared(() => new Store())
    const store = use()
    const { add } = store
    store.add()
    use.reset()
    expect([store.add(), add(), store instanceof Store]).toEqual([1, 2, true])

    const { self } = defineShared(() => ({
      self(this: unknown) {
        return this
      },
    }))()
    expect(self.call(store)).toBe(store)
  })

  it('extra properties on a function or ref follow the run, and so does bind', () => {
    const use = numbered((run) => ({
      search: Object.assign(() => run, { cancel: () => `cancel ${run}` }),
      timer: Object.assign(ref(0), { pause: () => `pause ${run}`, run }),
    }))
    const { search, timer } = use()
    const [{ cancel }, { pause }, bound] = [search, timer, search.bind(null)]
    use.reset()
    expect([cancel(), pause(), bound(), timer.run]).toEqual(['cancel 2', 'pause 2', 2, 2])
  })

  it("a class can be constructed, and VueUse's tuples destructured", () => {
    const use = defineShared(() => ({ Point: class {}, toggle: useToggle() }))
    const {
      Point,
      toggle: [on, toggle],
    } = use()
    expect(new Point()).toBeInstanceOf(Point)
    toggle()
    use.reset()
    expect(on.value).toBe(false)
    toggle()
    expect(on.value).toBe(true)
  })

  it("a reactive result's functions are stable, and its data keeps its identity", () => {
    const use = defineShared(() => {
      const list = [{ id: 1 }]
      const state = reactive({ list, selected: list[0], count: 0, add: () => state.count++ })
      return state
    })
    const state = use()
    const { add } = state
    use.reset()
    add()
    expect(state.count).toBe(1)
    expect(state.selected).toBe(state.list[0])
  })

  it('a frozen result works, and the view cannot be frozen', () => {
    const use = numbered((run) => Object.freeze([ref(run)] as const))
    const view = use()
    expect(() => Object.freeze(view)).toThrow(TypeError)
    use.reset()
    expect(Object.values(view).map((it) => it.value)).toEqual([2])
  })
})

describe('any other member', () => {
  it('is current when read from the view, and a copy when destructured', async () => {
    const use = numbered((run) => ({ run, url: new URL(`http://localhost/${run}`) }))
    const { got: view, text } = consume(use, (it) => it.run)
    const { run, url } = view
    use.reset()
    await nextTick()
    expect([text(), view.url.pathname, run, url.pathname]).toEqual(['2', '/2', 1, '/1'])
  })

  it('may be a getter, or be written through the view', () => {
    const use = defineShared(() => {
      let hidden = 0
      return {
        note: 'a',
        get next() {
          return ++hidden
        },
      }
    })
    use().note = 'b'
    expect([use().next, use().next, use().note]).toEqual([1, 2, 'b'])
  })

  it('may come and go between runs', () => {
    const use = numbered((run) => (run === 2 ? { other: 1 } : { it: ref(run) }))
    const view = use()
    const { it } = view
    use.reset()
    expect([Object.keys(view), it!.value]).toEqual([['other'], 1])
    use.reset()
    expect(it!.value).toBe(3)
  })
})

it('no watcher sees half old and half new state', () => {
  const use = numbered((run) => ({ a: ref(run), b: ref(run), state: reactive({ run }) }))
  const { a, b, state } = use()
  const viaComputed = computed(() => b.value)
  const seen = vi.fn()
  watchSyncEffect(() => seen(a.value, viaComputed.value, state.run))
  use.reset()
  expect(seen.mock.calls).toEqual([
    [1, 1, 1],
    [2, 2, 2],
  ])
})

it("a dependency's member, handed on, follows both scopes", () => {
  const useInner = numbered(ref)
  const useOuter = defineShared(() => ({ inner: useInner() }))
  const { inner } = useOuter()
  const doubled = computed(() => inner.value * 2)
  useOuter.reset()
  expect(doubled.value).toBe(2)
  useInner.reset()
  expect(doubled.value).toBe(4)
})

it('a template that reads view.member.value hears of a run that returns another kind', async () => {
  let runs = 0
  const use = defineShared(() => ({ total: runs++ ? { value: 'plain' } : ref('ref') }))
  const [again, { text }] = ((count) => [
    count,
    consume(use, (it) => it.total.value + count.value),
  ])(ref(0))
  for (let renders = 0; renders < 3; renders++) await nextTick(() => again.value++)
  await nextTick()
  use.reset()
  await nextTick()
  expect(text()).toBe('plain3')
})
