import { flushPromises } from '@vue/test-utils'
import { makeDestructurable, useStorageAsync } from '@vueuse/core'
import { useAxios } from '@vueuse/integrations/useAxios'
import { cloneDeep, isEqual } from 'lodash-es'
import { describe, expect, it, vi } from 'vitest'
import { computed, isRef, nextTick, reactive, ref } from 'vue'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { isDev } from '../../../support/env'
import { consume } from '../../../support/mount'

const { inspect } = process.getBuiltinModule('node:util')
const result = (n: number) => ({
  count: ref(n),
  state: reactive({ n }),
  list: reactive([n]),
  map: reactive(new Map([[n, n]])),
})

describe('tools see the current values', () => {
  const viewAfterReset = () => {
    let runs = 0
    const use = defineShared(() => result(++runs))
    const view = use()
    void { ...view }
    use.reset()
    return view
  }

  it("Node's console", () => {
    const [view, real] = [viewAfterReset(), result(2)]
    expect(inspect(view)).toBe(inspect(real))
    for (const key in real) expect(inspect(view[key])).toBe(inspect(real[key]))
    expect(inspect(defineKeyed(result)(() => 2))).toBe(inspect(real))
  })

  it("a test's comparison and its diff", () => {
    const [a, b, other] = [1, 1, 77].map((n) => defineShared(() => result(n))())
    expect([isEqual(a.count, b.count), isEqual(a.count, other.count), isEqual(a, b)]).toEqual([
      true,
      false,
      true,
    ])
    expect(a.count).toEqual(b.count)
    expect(a.count).not.toEqual(other.count)
    expect(() => expect(other.state).toEqual({})).toThrow('77')
  })

  it('cloneDeep and JSON.stringify', () => {
    const view = viewAfterReset()
    const clone = cloneDeep(view)
    clone.count.value++
    expect([clone.count.value, clone.state.n, view.count.value]).toEqual([3, 2, 2])
    expect(JSON.stringify(view)).toBe(JSON.stringify(result(2)))
    expect(cloneDeep(defineShared(() => ({ it: computed(() => 1) }))()).it.value).toBe(1)
  })
})

it('a member that was spied on and restored goes on following resets, for all its holders', () => {
  let runs = 0
  const use = defineShared(() => ((run) => ({ read: () => run }))(++runs))
  const { read } = use()
  const spy = vi.spyOn(use(), 'read')
  use().read()
  use.reset()
  spy.mockRestore()
  expect([read(), use().read(), use().read === read]).toEqual([2, 2, true])
})

it('a result may contain itself, chain its methods and be extended', () => {
  const view = defineShared(() => {
    const self = {
      count: ref(0),
      Base: class {},
      next() {
        return this
      },
    }
    return Object.assign(self, { self })
  })()
  class Derived extends view.Base {}
  expect([view.self === view, view.next() === view, new Derived() instanceof Derived]).toEqual([
    true,
    true,
    true,
  ])
})

describe('the differences that the manual lists', () => {
  it('two members that are one object are two stable members', () => {
    const { a, b } = defineShared(() => ((count) => ({ a: count, b: count }))(ref(0)))()
    a.value++
    expect([a === b, b.value]).toEqual([false, 1])
  })

  it('a method that is called on nothing gets the result as this', () => {
    const view = defineShared(() => ({
      self() {
        return this
      },
    }))()
    expect((0, view.self)()).toBe(view)
  })

  it('a view is never fixed, and refuses to be', () => {
    const view = defineShared(() => ({}))()
    expect(Reflect.defineProperty(view, 'a', { value: 1, configurable: false })).toBe(false)
    expect(['a' in view, Object.isFrozen(defineShared(() => Object.freeze({}))())]).toEqual([
      false,
      false,
    ])
  })

  it('in production a stable ref is not equal to a bare one', () => {
    expect(isEqual(defineShared(() => ref(1))(), ref(1))).toBe(isDev)
  })
})

describe('a thenable with members is state', () => {
  it('useStorageAsync gives its ref, and saves', async () => {
    localStorage.setItem('async', 'stored')
    const { got } = consume(defineShared(() => useStorageAsync('async', 'default')))
    await flushPromises()
    expect([isRef(got), got.value]).toEqual([true, 'stored'])
    got.value = 'changed'
    await flushPromises()
    expect(localStorage.getItem('async')).toBe('changed')
  })

  it('an error in useAxios only sets its error, and each await answers as the original', async () => {
    const play = async (share) => {
      const answers = [Promise.reject, Promise.resolve, Promise.reject]
      const adapter = () =>
        answers.shift()!.call(Promise, { data: 'fetched', status: 200, headers: {} })
      const use = share(() => useAxios('/it', { adapter }))
      const { got, errors } = consume(use)
      const log: unknown[] = []
      for (let tries = 3; tries--;) {
        await flushPromises()
        log.push(
          !!got.error.value,
          await got.then(
            (it) => it.data.value,
            () => 'rejected',
          ),
        )
        if (tries) got.execute().then(undefined, () => {})
      }
      return [log, errors, use.active ?? true]
    }
    const direct = await play((it) => it)
    expect(direct[0]).toEqual([true, 'rejected', false, 'fetched', true, 'rejected'])
    expect(await play(defineShared)).toEqual(direct)
  })

  it.each<[string, (data, then) => object]>([
    [
      'a class',
      (data, then) =>
        new (class {
          get data() {
            return data
          }
          then = then
        })(),
    ],
    [
      'a subclass of Promise',
      (data, then) =>
        new (class extends Promise<unknown> {
          get data() {
            return data
          }
        })(then),
    ],
    ['a hidden property', (data, then) => Object.defineProperty({ then }, 'data', { value: data })],
  ])('so is one whose members come from %s', async (_, make) => {
    const use = defineShared(() => make(ref(1), (_, reject) => reject('down')))
    const { got, errors } = consume(use)
    await expect(got).rejects.toBe('down')
    expect([got.data.value, errors, use.active]).toEqual([1, [], true])
  })

  it('a promise of another realm is only a promise', async () => {
    const promise = process.getBuiltinModule('node:vm').runInNewContext('Promise.reject("down")')
    const use = defineShared(() => promise)
    await expect(consume(use).got).rejects.toBe('down')
    expect(use.active).toBe(false)
  })

  it('a lazy one is started by each await, and by nothing else', async () => {
    let sent = 0
    const view = defineShared(() => ({
      table: 'users',
      then: (resolve) => resolve({ sent: ++sent }),
    }))()
    await nextTick()
    expect([sent, await view, await view]).toEqual([0, { sent: 1 }, { sent: 2 }])
  })
})

it('a result that can be destructured as a list gives its stable members that way too', () => {
  const use = defineShared(() => {
    const count = ref(0)
    const increment = () => count.value++
    return makeDestructurable({ count, increment }, [count, increment, 'extra'])
  })
  const [count, increment, extra] = consume(use).got
  increment()
  use.reset()
  increment()
  expect([count === use().count, use().count.value, extra]).toEqual([true, 1, 'extra'])
})
