// Compiled against the packed package. Each @ts-expect-error is something the types must refuse.
import { computed, createApp, ref, type ComputedRef, type Ref } from 'vue'
import {
  acceptHMRUpdate,
  createRegistry,
  defineKeyed,
  defineShared,
  observeMutations,
  resetLabel,
  useLifetime,
  useStateEffect,
  type Lease,
} from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import { createSharedStoreMutationObserver, defineStore } from 'vue-lifetimes/shared-store'
import { dehydrate, hydrate, hydrated } from 'vue-lifetimes/ssr'
import { createTestRegistry } from 'vue-lifetimes/testing'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
/** Compiles only if the value's type is exactly `Expected`. */
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void
// @ts-expect-error the helper itself can fail
exactly<number>()(JSON.parse(''))

interface Counter {
  count: Ref<number>
  double: ComputedRef<number>
}
const counter = (start: number): Counter => ({ count: ref(start), double: computed(() => 0) })

// defineShared
const useCounter = defineShared(counter, {
  hydrate: ['count'],
  plugins: [(_, result) => exactly<Counter>()(result), observeMutations({ onChange() {} })],
})
exactly<Counter>()(useCounter(1))
exactly<Counter | undefined>()(useCounter.peek())
exactly<Lease<Counter>>()(useCounter.acquire(1))
exactly<Counter>()(useCounter.provide(1).value)
exactly<number>()(useCounter.subscribers)
exactly<Promise<Counter>>()(defineShared(async () => counter(1), { hydrate: ['count'] })())
exactly<{ n: number }>()(defineShared(() => ({ n: 1 }), { name: 'n', hydrate: ['n'] })())
exactly<number>()(defineShared((start = 0) => Number(start))())
exactly<string | undefined>()(useLifetime().run(() => ''))
{
  using lease = useCounter.acquire(1)
  exactly<Counter>()(lease.value)
}
acceptHMRUpdate(useCounter, undefined)
// @ts-expect-error the argument is missing
useCounter()
// @ts-expect-error the argument is a number
useCounter('1')
// @ts-expect-error read-only
useCounter.subscribers = 1
// @ts-expect-error a computed stays read-only
useCounter(1).double.value = 1
// @ts-expect-error not a function
defineShared({})
// @ts-expect-error only useStateEffect takes it
defineShared(counter, { destroy: 'custom' })
// @ts-expect-error no such member
defineShared(counter, { hydrate: ['cuont'] })
// @ts-expect-error one label at a time
resetLabel(['a'])

// defineKeyed
const useKeyed = defineKeyed(counter, { maxUnused: 1 })
exactly<Counter>()(useKeyed(() => 1))
exactly<Counter>()(useKeyed(ref(1)))
exactly<number[]>()(useKeyed.keys())
useKeyed.reset()
acceptHMRUpdate(useKeyed, undefined)
// @ts-expect-error the key is a number
useKeyed('1')
// @ts-expect-error a lease does not follow a key
useKeyed.acquire(() => 1)

// useStateEffect
const useNamed = useStateEffect(() => counter(1), { name: 'shared', destroy: 'custom' })
exactly<{ readonly shared: Counter }>()(useNamed({ destroyLabels: ['a'], props: {} }))
exactly<{ readonly state: Counter }>()(useStateEffect(() => counter(1))())
exactly<{ readonly state: Counter }>()(useStateEffect(() => counter(1), { destroy: true })())
exactly<Counter>()(useStateEffect((...args) => counter(args.length), { name: 'shared' })().shared)
const useAddons = useStateEffect<{ someRef: Ref<number> }>(
  (...args) => ({ n: args[0].addons.someRef.value.toFixed() }),
  { name: 'shared' },
)
exactly<unknown>()(useAddons({ addons: { someRef: ref(1) } }).shared.n)
useStateEffect<{ someRef: Ref }>(() => counter(1))
const useBoth = useStateEffect<{ someRef: Ref<number> }, { state: Ref<number> }>((...args) => ({
  state: args[0].addons.someRef,
}))
exactly<Ref<number>>()(useBoth().state.state)
exactly<Counter>()(useStateEffect<object, Counter>(() => counter(1), { name: 'shared' })().shared)
// @ts-expect-error the key is the name
void useNamed().state
// @ts-expect-error the addon is a ref
useAddons({ addons: { someRef: 1 } })
// @ts-expect-error the result lacks `state`
useStateEffect<object, { state: Ref }>(() => ({}))
// @ts-expect-error no such lifetime
useStateEffect(() => 1, { destroy: 'never' })

// shared-store
exactly<number>()(defineStore({ a: 1 })().value.a)
const useStore = defineStore({ a: 1 }, (state, factor: number) => state.value.a * factor, {
  plugins: [
    createSharedStoreMutationObserver({ onChange: ({ data }) => exactly<number>()(data.a) }),
  ],
})
exactly<number>()(useStore(2))
exactly<number>()(useStore.subscribers)
// @ts-expect-error setup takes a number
useStore()

// Registries, hydration and tests
const registry = createRegistry()
createApp({}).use(registry).use(devtools)
registry.observe((event) => event.type === 'reset' && exactly<string | undefined>()(event.label))
hydrate(registry, dehydrate(registry))
exactly<number>()(hydrated('n', ref(0)).value)
createTestRegistry({
  overrides: [
    [useCounter, (start) => counter(start)],
    [useKeyed, (key) => counter(key)],
    [useNamed, () => counter(1)],
    [useStore, () => ref({ a: 2 })],
  ],
}).assertNoLeaks()
// @ts-expect-error the override lacks `double`
createTestRegistry({ overrides: [[useCounter, () => ({ count: ref(1) })]] })
createTestRegistry({
  overrides: [
    [useCounter, counter],
    // @ts-expect-error each override answers to its own handle
    [useStore, () => counter(1)],
  ],
})
