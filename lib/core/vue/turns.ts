// Vue has no hook around an effect's work, so a few members of every effect are wrapped to make one.
// An effect's "turn" is one go at that work: its computeds, its getter or render, and its callback.
import {
  getCurrentWatcher,
  queuePostFlushCb,
  ReactiveEffect,
  shallowRef,
  watchEffect,
  watchSyncEffect,
} from 'vue'
import { detachedScope } from './effect-scope'
import { isQueued, isWatcher, type Watcher } from './watchers'

/** The moments of an effect's life that a server has to know of. */
export interface TurnHooks {
  /** An effect of any kind has been made. */
  onMade(effect: Watcher): void
  /** A write wakes a watcher. `wake` runs a `sync` watcher, and queues any other. */
  aroundWake(watcher: Watcher, wake: () => void): void
  /** A queued watcher's turn has come. After `false`, the watcher waits until it is woken again. */
  mayRun(watcher: Watcher): boolean
  /**
   * `run` evaluates computeds, a getter or a render function. A watcher's callback comes after.
   * `isJob` says that the effect belongs in Vue's queue, which all requests share.
   */
  aroundRun<T>(effect: Watcher, run: () => T, isJob: boolean): T
}

type Method = (this: Watcher, ...args: unknown[]) => unknown

/** Installs the hooks for good. Returns `false`, with none in force, on a Vue that passes any by. */
export function hookEveryEffect(hooks: TurnHooks): boolean {
  const heard = new Set<keyof TurnHooks>()
  let current: TurnHooks | undefined
  const hooksFor = (name: keyof TurnHooks): TurnHooks | undefined => {
    if (!current) heard.add(name)
    return current
  }
  const effects = detachedScope()
  try {
    return effects.run(() => {
      let queued!: Watcher
      watchEffect(() => (queued = getCurrentWatcher() as unknown as Watcher))
      wrapMembers(queued, hooksFor)

      const source = shallowRef(0)
      let sync!: Watcher
      watchSyncEffect(() => {
        void source.value
        sync = getCurrentWatcher() as unknown as Watcher
      })
      source.value++
      const takes = heard.size === 4 && isWatcher(queued) && isQueued(queued) && !isQueued(sync)
      if (takes) current = hooks
      return takes
    })!
  } catch {
    // A member is missing or fixed, which is one more way not to take.
    return false
  } finally {
    effects.stop()
  }
}

/** In Vue 3.6 a component's effect has a `job`. */
const isWatcherOrRenderJob = (effect: Watcher): boolean =>
  isWatcher(effect) ? isQueued(effect) : 'job' in effect

function wrapMembers(
  sample: Watcher,
  hooksFor: (name: keyof TurnHooks) => TurnHooks | undefined,
): void {
  const effects = ReactiveEffect.prototype as unknown as Record<string, Method>
  const watchers = Object.getPrototypeOf(sample) as Record<string, Method>
  const wakeName = sample.trigger ? 'trigger' : 'notify'
  const [run, wake] = [effects.run!, watchers[wakeName]!]
  const isDirty = Object.getOwnPropertyDescriptor(effects, 'dirty')!.get!

  const inTurn = (method: Method, isJob = isWatcherOrRenderJob): Method =>
    function (...args) {
      const task = (): unknown => method.apply(this, args)
      const hooks = hooksFor('aroundRun')
      return hooks ? hooks.aroundRun(this, task, isJob(this)) : task()
    }
  effects.run = inTurn(run)
  // A component's job in Vue 3.5, which evaluates computeds without asking `dirty`.
  if (effects.runIfDirty) effects.runIfDirty = inTurn(effects.runIfDirty, (it) => !!it.scheduler)
  watchers[wakeName] = function () {
    const hooks = hooksFor('aroundWake')
    if (hooks && isWatcher(this)) hooks.aroundWake(this, () => wake.call(this))
    else wake.call(this)
  }
  Object.defineProperties(effects, {
    // Each effect's constructor assigns this field, which calls the setter once.
    deps: {
      configurable: true,
      set(this: Watcher, value: unknown) {
        const field = { value, writable: true, enumerable: true, configurable: true }
        Object.defineProperty(this, 'deps', field)
        hooksFor('onMade')?.onMade(this)
      },
    },
    // A watcher's job begins by asking it. The answer evaluates computeds, so the turn comes first.
    dirty: {
      get(this: Watcher): boolean {
        const hooks = hooksFor('mayRun')
        if (!hooks) return isDirty.call(this)
        if (isWatcher(this) && isQueued(this) && !hooks.mayRun(this)) return false
        return hooks.aroundRun(this, () => isDirty.call(this), isWatcherOrRenderJob(this))
      },
    },
  })
}

/** Calls back before any other callback that Vue runs after its watchers and renders. */
export function beforePostCallbacks(callback: () => void): void {
  // Vue 3.5 reads the place from the callback, and 3.6 from the second argument.
  ;(queuePostFlushCb as (job: () => void, id: number) => void)(
    Object.assign(callback, { id: -1 }),
    -1,
  )
}
