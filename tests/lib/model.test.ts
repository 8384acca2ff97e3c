// Random steps on a random graph of handles, against a model that knows only the rules.
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import {
  computed,
  createApp,
  h,
  KeepAlive,
  nextTick,
  onScopeDispose,
  ref,
  shallowRef,
  watch,
  watchEffect,
} from 'vue'
import { clearLabel, createRegistry, defineKeyed, resetLabel, defineShared } from 'vue-lifetimes'

const HANDLES = 4
const GRACE = 100

interface Spec {
  keyed: boolean
  lifetime: 'auto' | 'kept' | 'grace'
  labelled: boolean
  /** Handles before this one. */
  uses: number[]
}
interface Live {
  index: number
  key: number
  holders: Set<object>
  dependencies: Live[]
  claimed: boolean
  /** Code that is no consumer has asked for it, and may have kept the view. */
  lent?: boolean
  due?: number
  /** Its last run threw, and its holders wait for another try. */
  failed?: boolean
  /** `clearLabel` has ended its run, and nothing has needed it since. */
  cleared?: boolean
}

class Model {
  scopes = new Map<string, Live>()
  now = 0
  constructor(
    readonly specs: Spec[],
    readonly broken: Set<number>,
  ) {}

  id = (index: number, key: number) => `${index}:${this.specs[index].keyed ? key : 0}`
  exists = (scope: Live) => this.scopes.get(this.id(scope.index, scope.key)) === scope
  isLive = (scope: Live) => this.exists(scope) && !scope.failed
  live = () => [...this.scopes].filter(([, scope]) => !scope.failed)

  /** The scope, or `undefined` if its composable throws. */
  open(index: number, key: number, holder?: object): Live | undefined {
    let scope = this.scopes.get(this.id(index, key))
    if (!scope) {
      scope = {
        index,
        key: this.specs[index].keyed ? key : 0,
        holders: new Set(),
        dependencies: [],
        claimed: false,
      }
      if (!this.run(scope)) return
      this.scopes.set(this.id(index, key), scope)
    } else if ((scope.failed || scope.cleared) && !this.retry(scope)) return
    if (holder) Object.assign(scope, { claimed: true, due: undefined }).holders.add(holder)
    else scope.lent = true
    return scope
  }

  run(scope: Live) {
    for (const index of this.specs[scope.index].uses) {
      const dependency = this.open(index, scope.key, scope)
      if (!dependency) return (this.end(scope), false)
      scope.dependencies.push(dependency)
    }
    if (this.broken.has(scope.index)) return (this.end(scope), false)
    return true
  }

  retry(scope: Live) {
    scope.cleared = false
    scope.failed = !this.run(scope)
    if (scope.failed && !scope.holders.size) this.dispose(scope)
    return !scope.failed
  }

  end(scope: Live) {
    for (const dependency of scope.dependencies.splice(0)) dependency.holders.delete(scope)
  }

  dispose(scope: Live) {
    this.end(scope)
    this.scopes.delete(this.id(scope.index, scope.key))
  }

  staysUnheld({ index, claimed }: Live) {
    const { lifetime } = this.specs[index]
    return lifetime === 'kept' || (lifetime === 'auto' && !claimed)
  }

  isNeeded = (scope: Live) =>
    [...scope.holders].some((it: Live) => !it.holders || this.staysUnheld(it) || this.isNeeded(it))

  hasFailures = () => this.live().length < this.scopes.size

  clear(scopes: Live[], meanwhile: () => void) {
    const held = scopes.flatMap((it) => it.dependencies)
    const waiting = scopes.filter(
      (it) => !it.holders.size && this.specs[it.index].lifetime === 'grace',
    )
    for (const scope of scopes) this.end(Object.assign(scope, { cleared: true }))
    for (const scope of waiting) this.dispose(scope)
    meanwhile()
    this.settle([...scopes, ...held])
    const next = () => scopes.find((it) => it.cleared && this.exists(it) && this.isNeeded(it))
    for (let scope = next(); scope; scope = next()) this.retry(scope)
    for (const scope of scopes) {
      const stays = this.staysUnheld(scope) && (scope.lent || !this.specs[scope.index].keyed)
      if (scope.cleared && this.exists(scope) && !scope.holders.size && !stays) this.dispose(scope)
    }
  }

  reset(all: Live[]) {
    const scopes = all.filter((it) => !it.cleared)
    const waiting = scopes.filter(
      (it) => !it.holders.size && this.specs[it.index].lifetime === 'grace',
    )
    for (const scope of scopes) this.end(scope)
    for (const scope of waiting) this.dispose(scope)
    for (const scope of scopes.toSorted((a, b) => a.index - b.index)) {
      if (this.exists(scope)) this.retry(scope)
    }
  }

  settle(kept: Live[] = []) {
    for (const scope of this.scopes.values()) {
      const { lifetime } = this.specs[scope.index]
      if (scope.holders.size) continue
      if (lifetime === 'grace') scope.due ??= this.now + GRACE
      if (kept.includes(scope)) continue
      if (scope.failed || (lifetime === 'auto' && scope.claimed) || scope.due! <= this.now) {
        this.dispose(scope)
        return this.settle(kept)
      }
    }
  }
}

const index = fc.nat(HANDLES - 1)
const key = fc.nat(1)
const specs = fc.tuple(
  ...Array.from({ length: HANDLES }, (_, position) =>
    fc.record({
      keyed: fc.boolean(),
      lifetime: fc.constantFrom('auto', 'kept', 'grace'),
      labelled: fc.boolean(),
      uses: fc.subarray([0, 1, 2].slice(0, position)),
    }),
  ),
)
const action = fc.constantFrom(
  'mount',
  'mount',
  'lease',
  'leave',
  'leave',
  'call',
  'rekey',
  'reset',
  'label',
  'clear',
  'dispose',
  'wait',
  'break',
  'request',
  'respond',
  'toggle',
)
const steps = fc.array(fc.record({ action, index, key, pick: fc.nat(9) }), {
  maxLength: 40,
  size: 'max',
})

/** The ways in which a component can use a key that changes. Each gives a ref of the view. */
const readers = {
  follower: (use, key) => shallowRef(use(key)),
  computed: (use, key) => computed(() => orNothing(() => use(key.value))),
  watchEffect(use, key) {
    const view = shallowRef()
    watchEffect(() => (view.value = orNothing(() => use(key.value))))
    return view
  },
  callback(use, key) {
    const view = shallowRef()
    watch(key, (id) => (view.value = orNothing(() => use(id))), { immediate: true })
    return view
  },
}

function orNothing<T>(work: () => T) {
  try {
    return work()
  } catch (error) {
    if (error !== 'broken' && !(error instanceof AggregateError)) throw error
  }
}

async function play(specs: Spec[], steps) {
  const broken = new Set<number>()
  const model = new Model(specs, broken)
  const registry = createRegistry()
  /** `newer` is the number of the first run that started after this one had ended. */
  const runs: { id: string; cleanups: number; newer?: number; writers: number[] }[] = []
  const responses: (() => void)[] = []
  const handles = specs.map((spec, index) => {
    const composable = (key = 0) => {
      const run = { id: model.id(index, key), cleanups: 0, writers: [] }
      const own = runs.push(run) - 1
      const [number, writers] = [ref(own), ref(run.writers)]
      onScopeDispose(() => Object.assign(run, { cleanups: run.cleanups + 1, newer: runs.length }))
      const used = spec.uses.map((it) => handles[it](...argsFor(it, key)))
      if (broken.has(index)) throw 'broken'
      // What it writes to late: its dependencies, and through them theirs.
      const relayed = used[0]?.writers
      async function request() {
        await new Promise((resolve) => responses.push(resolve))
        for (const view of used) {
          view.note(own)
          view.relayed?.value.push(own)
        }
      }
      return { number, writers, relayed, request, note: (it) => writers.value.push(it) }
    }
    return (spec.keyed ? defineKeyed : defineShared)(composable, {
      name: String(index),
      labels: spec.labelled ? ['label'] : [],
      ...{ auto: {}, kept: { destroy: false }, grace: { destroyAfter: GRACE } }[spec.lifetime],
    })
  })
  const argsFor = (index: number, key: unknown) => (specs[index].keyed ? [key] : [])
  const consumers = []
  // Never unmounted, so that the registry outlives the consumers' apps.
  createApp({}).use(registry)

  const attempt = <T>(work: () => T) => orNothing(() => registry.run(work))
  function mount(index: number, initial: number, pick: number) {
    const [key, visible, element] = [ref(initial), ref(true), document.createElement('div')]
    const kind = specs[index].keyed ? Object.keys(readers)[pick % 4] : 'follower'
    const Page = {
      setup() {
        const view = readers[kind]((it) => handles[index](...argsFor(index, it)), key)
        return () => h('p', view.value?.number.value)
      },
      render: () => null,
    }
    const app = createApp({ render: () => h(KeepAlive, () => (visible.value ? h(Page) : null)) })
    app.config.errorHandler = (error) => expect(error).toBe('broken')
    app.use(registry).mount(element)
    const shown = () => Number(element.textContent)
    return { kind, key, held: initial, visible, shown, leave: () => app.unmount() }
  }
  function followKey(consumer) {
    if (!consumer.visible.value || consumer.held === consumer.key.value) return
    const previous = consumer.scope
    consumer.held = consumer.key.value
    consumer.scope = model.open(consumer.index, consumer.held, consumer)
    previous?.holders.delete(consumer)
  }

  /** With nothing mounted: what is kept, waiting or never held, and what those depend on. */
  function expectOnlyUnheld() {
    for (const { lifetime, consumers } of registry.scopes()) {
      expect(consumers.filter((it) => it.type !== 'scope')).toEqual([])
      if (!consumers.length) expect(['kept', 'waiting', 'unclaimed']).toContain(lifetime)
    }
  }

  for (const { action, index, key, pick } of steps) {
    const [handle, args] = [handles[index], argsFor(index, key)]
    const target = model.scopes.get(model.id(index, key))
    const picked = consumers[pick % consumers.length]
    if (action === 'mount' || action === 'lease') {
      const lease = action === 'lease' && attempt(() => handle.acquire(...args))
      const { number } = lease ? lease.value : {}
      const consumer = {
        index,
        ...(action === 'mount'
          ? mount(index, key, pick)
          : { shown: () => number.value, leave: lease?.release }),
      }
      consumer.scope = model.open(index, key, consumer)
      if (consumer.scope) consumers.push(consumer)
      else consumer.leave?.()
    } else if (action === 'leave' && picked) {
      picked.leave()
      picked.scope?.holders.delete(picked)
      consumers.splice(consumers.indexOf(picked), 1)
    } else if (action === 'rekey' && picked?.key && specs[picked.index].keyed) {
      // What a reader starts while it is cached has tests of its own.
      if (picked.visible.value || picked.kind === 'follower')
        picked.key.value = 1 - picked.key.value
      followKey(picked)
    } else if (action === 'toggle' && picked?.visible) {
      picked.visible.value = !picked.visible.value
      followKey(picked)
    } else if (action === 'request') {
      if (!target?.cleared) attempt(() => handle.peek(...args)?.request())
    } else if (action === 'respond') {
      for (const respond of responses.splice(0)) respond()
    } else if (action === 'call') {
      attempt(() => handle(...args))
      model.open(index, key)
    } else if (action === 'reset') {
      attempt(() => handle.reset(...args))
      model.reset(target ? [target] : [])
    } else if (action === 'label') {
      attempt(() => resetLabel('label'))
      model.reset([...model.scopes.values()].filter((scope) => specs[scope.index].labelled))
    } else if (action === 'clear' && !broken.size && !model.hasFailures()) {
      // A consumer may leave while the server is being told.
      const leaving = pick % 2 ? picked : undefined
      await registry.run(() => clearLabel('label', async () => leaving?.leave()))
      if (leaving) consumers.splice(consumers.indexOf(leaving), 1)
      model.clear(
        [...model.scopes.values()].filter((scope) => specs[scope.index].labelled),
        () => leaving?.scope?.holders.delete(leaving),
      )
    } else if (action === 'dispose') {
      attempt(() => handle.dispose(...args))
      if (target) model.dispose(target)
    } else if (action === 'wait') {
      vi.advanceTimersByTime(GRACE / 2)
      model.now += GRACE / 2
    } else if (action === 'break' && !broken.delete(index)) broken.add(index)
    model.settle()
    // A reader lets go of a key a moment after Vue's flush.
    for (let ticks = 0; ticks < 3; ticks++) await nextTick()

    const counts = registry.scopes().map((it) => [`${it.name}:${it.key ?? 0}`, it.subscribers])
    const expected = model.live().map(([id, scope]) => [id, scope.holders.size])
    expect(Object.fromEntries(counts)).toEqual(Object.fromEntries(expected))
    const live = runs.filter((run) => !run.cleanups)
    expect(live.map((run) => run.id).sort()).toEqual(
      model
        .live()
        .filter(([, scope]) => !scope.cleared)
        .map(([id]) => id)
        .sort(),
    )
    expect(runs.filter((run) => run.cleanups > 1)).toEqual([])
    for (const { scope, shown, visible } of consumers) {
      if (!scope || !model.isLive(scope) || scope.cleared || visible?.value === false) continue
      expect(runs[shown()]).toBe(live.find((run) => run.id === model.id(scope.index, scope.key)))
    }
    const late = runs.flatMap((run, number) =>
      run.writers.filter((it) => runs[it].newer! <= number),
    )
    expect(late, 'written by an ended run into a newer one').toEqual([])
    if (!consumers.length) expectOnlyUnheld()
  }
  for (const consumer of consumers) consumer.leave()
  for (let ticks = 0; ticks < 3; ticks++) await nextTick()
  expectOnlyUnheld()
  registry.dispose()
  expect(runs.filter((run) => run.cleanups !== 1)).toEqual([])
}

it('counts, runs, cleanups and views agree with the model after every step', async () => {
  vi.useFakeTimers()
  const numRuns = Number(process.env.MODEL_RUNS ?? 400)
  await fc.assert(fc.asyncProperty(specs, steps, play), { seed: 20261220, numRuns })
  vi.useRealTimers()
}, 600_000)
