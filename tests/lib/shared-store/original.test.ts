// The same programs on vue-shared-store 2.1.3 and on the drop-in.
import { describe, expect, it } from 'vitest'
import {
  computed,
  isReactive,
  isReadonly,
  isShallow,
  markRaw,
  reactive,
  readonly,
  ref,
  shallowReactive,
} from 'vue'
import * as ours from 'vue-lifetimes/shared-store'
import * as original from 'vue-shared-store'

class Arrow {
  n = 0
  inc = () => this.n++
}
class Actions {
  n = 0
  actions = [{ inc: () => this.n++ }]
}
class Bound {
  n = 0
  actions = [{ inc: this.inc.bind(this) }]
  inc() {
    this.n++
  }
}
class Derived {
  state = reactive({ n: 1 })
  double = computed(() => this.state.n * 2)
}
class Private {
  #n = 0
  inc() {
    return ++this.#n
  }
}
class Tally extends Map<string, number> {
  unit = 'items'
  total() {
    return `${[...this.values()].reduce((sum, it) => sum + it, 0)} ${this.unit}`
  }
}
class Stack extends Array<number> {
  top() {
    return this.at(-1)
  }
}
const constant = Object.freeze({ sizes: Object.freeze([1]) })

const same = {
  'frozen data': ({ defineStore }) => {
    const { value } = defineStore({ options: Object.freeze({ size: { w: 1 } }), constant })()
    return [value.options.size.w, Object.isFrozen(value.options), value.constant === constant]
  },
  'sealed data': ({ defineStore }) =>
    ((it) => [it.inner.n, Object.isSealed(it)])(
      defineStore(Object.seal({ inner: { n: 1 } }))().value,
    ),
  'a class with an arrow function': ({ defineStore }) =>
    ((it) => (it.inc(), it.n))(defineStore(new Arrow())().value),
  'a class that keeps such functions in data': ({ defineStore }) =>
    [Actions, Bound].map((Class) =>
      ((it) => (it.actions[0].inc(), it.n))(defineStore(new Class())().value),
    ),
  'a class with a computed': ({ defineStore }) =>
    ((it) => (it.state.n++, it.double))(defineStore(new Derived())().value),
  'a class with a private field': ({ defineStore }) =>
    defineStore({ it: markRaw(new Private()) })().value.it.inc(),
  'a private field in a sealed instance': ({ defineStore }) =>
    defineStore(Object.seal(new Private()))().value.inc(),
  'subclasses of Map and Array': ({ defineStore }) => {
    const { value } = defineStore({ tally: new Tally([['a', 2]]), stack: Stack.from([1, 2]) })()
    return [value.tally.total(), value.stack.top()]
  },
  'readonly, shallow and ref data': ({ defineStore }) => {
    const count = ref(0)
    const { value } = defineStore({
      fixed: readonly({}),
      flat: shallowReactive({ inner: {} }),
      count,
    })()
    value.count++
    return [
      isReadonly(value.fixed),
      isShallow(value.flat),
      isReactive(value.flat.inner),
      count.value,
    ]
  },
  'a sparse array with a property': ({ defineStore }) => ({
    ...defineStore(Object.assign(new Array(3), { 1: 'b', note: 'c' }))().value,
  }),
  'setup, its arguments and isStoreActive': ({ defineStore, isStoreActive }) => {
    const use = defineStore(2, (state, factor) => [
      isStoreActive(),
      computed(() => state.value * factor).value,
    ])
    return [use(2), use(3)]
  },
  'a shallow store and null data': ({ defineStore }) => [
    isShallow(defineStore({}, undefined, { shallow: true })()),
    defineStore(null)().value,
  ],
}

it.each(Object.entries(same))('%s gives the same result', (_, program) => {
  expect(program(ours)).toEqual(program(original))
})

describe("the manual's table", () => {
  it.each<[string, (library) => unknown, unknown, unknown]>([
    [
      'data is copied',
      ({ defineStore }) => ((data) => (defineStore(data)().value.n++, data.n))({ n: 0 }),
      1,
      0,
    ],
    [
      'plugins run with the run',
      ({ defineStore }) =>
        ((log) => (defineStore(0, null, { plugins: [() => log.push(1)] }), log.length))([]),
      1,
      0,
    ],
    [
      'a function that closes over data sees the original',
      ({ defineStore }) => {
        const data = { n: 0, inc: () => data.n++ }
        const { value } = defineStore(data)()
        value.inc()
        return value.n
      },
      1,
      0,
    ],
  ])('%s', (_, program, before, now) => {
    expect([program(original), program(ours)]).toEqual([before, now])
  })
})

it('a reset renews a subclass that can be copied', () => {
  const use = ours.defineStore(new Tally([['a', 2]]))
  use().value.set('b', 3)
  use.reset()
  expect(use().value.total()).toBe('2 items')
})

it('an instance whose data holds only functions that are not tied to it is still copied', () => {
  class Table {
    rows: number[] = []
    columns = [
      {
        format: (it: number) => `${it}%`,
        size() {
          return this.format.length
        },
      },
    ]
  }
  const use = ours.defineStore(new Table())
  use().value.rows.push(1)
  use.reset()
  expect(use().value.rows).toEqual([])
})
