import { describe, expect, it } from 'vitest'
import { computed, reactive, ref } from 'vue'
import { defineShared, observeMutations, type Mutation } from 'vue-lifetimes'
import { isDev } from '../../../support/env'
import { consume } from '../../../support/mount'

function observed<T>(composable: () => T) {
  const mutations: Mutation[] = []
  const use = defineShared(composable, {
    name: 'state',
    plugins: [observeMutations({ onChange: (it) => mutations.push(it) })],
  })
  const writes = () => mutations.map((it) => [it.keyPath, it.oldValue, it.newValue])
  return { use, view: consume(use).got, mutations, writes }
}

describe.runIf(isDev)('in development', () => {
  it('reports a write with its path, values, time and trace', () => {
    const { view, mutations } = observed(() => ({ a: ref({ b: [1, 2, 3] }) }))
    const before = Date.now()
    ;(function culprit() {
      view.a.value.b[2]++
    })()
    expect(mutations).toMatchObject([
      { keyPath: 'a.b[2]', oldValue: 3, newValue: 4, scope: { name: 'state' } },
    ])
    expect(mutations[0].time).toBeGreaterThanOrEqual(before)
    expect(mutations[0].trace).toContain('culprit')
  })

  it('reports each write to refs, arrays, Maps, Sets and odd keys, and none to a computed', () => {
    const { view, writes } = observed(() => {
      const count = ref(0)
      const state = reactive({
        list: [0],
        map: new Map(),
        set: new Set(),
        'a b': 1 as number | undefined,
      })
      return { count, double: computed(() => count.value * 2), state }
    })
    view.count.value++
    view.state.list.push(1, 2)
    view.state.map.set(7, 'x')
    view.state.set.add('y')
    delete view.state['a b']
    expect(writes()).toEqual([
      ['count', 0, 1],
      ['state.list[1]', undefined, 1],
      ['state.list[2]', undefined, 2],
      ['state.map[7]', undefined, 'x'],
      ['state.set.y', undefined, 'y'],
      ['state["a b"]', 1, undefined],
    ])
  })

  it('follows replaced and circular state, and each new run', () => {
    const { use, view, writes } = observed(() => ref<Record<string, unknown>>({}))
    view.value = { n: 1 }
    view.value.self = view.value
    view.value.n = 2
    use.reset()
    view.value.n = 3
    expect(writes().map(([path]) => path)).toEqual(['', 'self', 'n', 'n'])
  })
})

it.runIf(!isDev)('reports nothing in production', () => {
  const { view, mutations } = observed(() => ref(0))
  view.value++
  expect(mutations).toEqual([])
})

it('refuses a missing onChange', () => {
  expect(() => observeMutations({} as never)).toThrow('onChange is not a function')
})
