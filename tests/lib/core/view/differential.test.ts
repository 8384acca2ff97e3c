// Random results and random operations: a view must answer as the real object does.
// The differences that remain are those of docs/limits.md, and each has a test in fidelity.test.ts.
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import {
  computed,
  isReactive,
  isReadonly,
  isRef,
  isShallow,
  reactive,
  ref,
  shallowReactive,
  shallowRef,
  toRef,
} from 'vue'
import { createRegistry, defineKeyed, defineShared } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'

const KEYS = ['a', 'b', 'c', Symbol.for('d')]

class Counter {
  #hidden: number
  constructor(public a: number) {
    this.#hidden = a
  }
  get b() {
    return this.#hidden
  }
  set b(value) {
    this.#hidden = value
  }
  c() {
    return typeof this.#hidden === 'number' ? ++this.#hidden : 0
  }
}

/** Each makes a value from the number of the run. */
const leaves = {
  number: (n) => n,
  ref: (n) => ref(n),
  shallowRef: (n) => shallowRef({ n }),
  computed: (n) =>
    ((source) => computed({ get: () => source.value, set: (it) => (source.value = it) }))(ref(n)),
  propertyRef: (n) => toRef(reactive({ n }), 'n'),
  refWithMembers: (n) => Object.assign(ref(n), { a: () => n }),
  function: (n) => () => n++,
  functionWithMembers: (n) => Object.assign(() => n, { a: () => -n, b: n }),
  chain: () =>
    function (this: unknown) {
      return typeof this
    },
  reactive: (n) => reactive({ a: n, b: { c: n }, c: ref(n) }),
  shallowReactive: (n) => shallowReactive({ a: n }),
  list: (n) => reactive([n, n + 1]),
  map: (n) => reactive(new Map([['a', n]])),
  accessors: (n) => ({
    a: ref(n),
    get b() {
      return this.a?.value
    },
    set b(it) {
      this.c = it
    },
  }),
  instance: (n) => new Counter(n),
}

const { shape: shapes } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...Object.keys(leaves)),
    fc.record({
      tuple: fc.boolean(),
      items: fc.array(tie('shape'), { minLength: 1, maxLength: 4 }),
    }),
  ),
}))

function build(shape, n: number) {
  if (typeof shape === 'string') return leaves[shape](n)
  const items = shape.items.map((it) => build(it, n))
  return shape.tuple ? items : Object.fromEntries(items.map((it, index) => [KEYS[index], it]))
}

/** What can be seen of a value, without its identity. */
function look(value, depth = 3) {
  if (Object(value) !== value) return value
  const marks = [
    typeof value,
    Array.isArray(value),
    ...[isRef, isReactive, isReadonly, isShallow].map((is) => is(value)),
  ]
  if (!depth) return marks
  if (isRef(value)) return [marks, look(value.value, depth - 1)]
  if (value instanceof Map) return [marks, [...value]]
  return [marks, keysOf(value).map((key) => [key, look(value[key], depth - 1)])]
}

// In production a bare ref's facade is a class, whose own keys and prototype are not the ref's.
const isOpaque = (it) => isRef(it) && process.env.NODE_ENV === 'production'
const keysOf = (it) =>
  isOpaque(it)
    ? []
    : Reflect.ownKeys(it).filter((key) => KEYS.includes(key) || /^\d/.test(String(key)))

const operations = {
  look: (it) => look(it),
  get: (it, key) => look(Reflect.get(it, key)),
  set: (it, key, n) => Reflect.set(it, key, n),
  setObject: (it, key, n) =>
    ((written) => [Reflect.set(it, key, written), it[key] === written])({ n: ref(n) }),
  write: (it, _, n) => isRef(it) && (it.value = n),
  push: (it, _, n) => Array.isArray(it) && it.push(n),
  mapSet: (it, key, n) => it instanceof Map && it.set(key, n) === it,
  apply: (it) => look(Reflect.apply(it, 'a receiver', [])),
  method: (it, key) => look(it[key]()),
  construct: (it) =>
    typeof Reflect.construct(class extends (Object(it).constructor ?? Object) {}, []),
  inherit: (it, key, n) =>
    !isRef(it) && ((child) => [Reflect.set(child, key, n), keysOf(child)])(Object.create(it)),
}
const reflections = {
  has: (it, key) => Reflect.has(it, key),
  ownKeys: (it) => Reflect.ownKeys(it),
  delete: (it, key) => Reflect.deleteProperty(it, key),
  define: (it, key, n) =>
    Reflect.defineProperty(it, key, {
      value: n,
      configurable: true,
      writable: n > 4,
      enumerable: n % 2 === 0,
    }),
  describe(it, key) {
    const { value, get, ...flags } = Reflect.getOwnPropertyDescriptor(it, key) ?? {}
    return [
      look(value, 1),
      typeof get,
      flags.enumerable,
      flags.writable,
      typeof value === 'function' && value === it[key],
    ]
  },
  prototype: (it) => Reflect.getPrototypeOf(it)?.constructor.name,
  setPrototype: (it, _, n) =>
    !isRef(it) &&
    Reflect.setPrototypeOf(
      it,
      Object.create(Reflect.getPrototypeOf(it), { c: { value: n, writable: true } }),
    ),
  tag: (it) => Object.prototype.toString.call(it),
  spy(it, key) {
    if (typeof it[key] !== 'function') return
    const before = it[key]
    const spy = vi.spyOn(it, key)
    const during = [it[key].mock === spy.mock, look(it[key]()), spy.mock.calls.length]
    spy.mockRestore()
    return [during, it[key] === before]
  },
}

const steps = fc.array(
  fc.record({
    operation: fc.constantFrom('reset', ...Object.keys(operations), ...Object.keys(reflections)),
    holder: fc.nat(2),
    path: fc.array(fc.constantFrom(...KEYS, '0', '1'), { maxLength: 2 }),
    key: fc.constantFrom(...KEYS, '0'),
    n: fc.nat(9),
  }),
  { maxLength: 25, size: 'max' },
)

function outcomeOf(root, { operation, path, key, n }) {
  try {
    const target = path.reduce((at, step) => (Object(at[step]) === at[step] ? at[step] : at), root)
    if (operation in reflections && isOpaque(target)) return
    if (isOpaque(target) && /^set/.test(operation)) return
    return (operations[operation] ?? reflections[operation])(target, key, n)
  } catch (error) {
    return `threw ${error.constructor.name}`
  }
}

it('answers as the real object does, for every holder and through resets', () => {
  const play = (shape, sequence) => {
    let runs = 0
    const use = defineKeyed(() => build(shape, ++runs))
    const registry = createRegistry()
    // Plain code, another scope, and a followed key.
    const holders = registry.run(() => [
      use(0),
      defineShared(() => ({
        get: (
          (view) => () =>
            view
        )(use(0)),
      }))().get(),
      use(() => 0),
    ])
    let real = build(shape, runs)
    for (const step of sequence) {
      if (step.operation === 'reset') {
        registry.run(() => use.reset(0))
        real = build(shape, runs)
      } else expect(outcomeOf(holders[step.holder], step)).toEqual(outcomeOf(real, step))
      for (const view of holders)
        expect(outcomeOf(view, { operation: 'look', path: [] })).toEqual(
          outcomeOf(real, { operation: 'look', path: [] }),
        )
    }
  }
  const numRuns = Number(process.env.MODEL_RUNS ?? 1500)
  fc.assert(
    fc.property(
      shapes.filter((it) => it !== 'number'),
      steps,
      play,
    ),
    { seed: 20261220, numRuns },
  )
  allowLogs('was replaced by a plain value')
}, 600_000)
