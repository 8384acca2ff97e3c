// Hooks, `inject`, `useId` and watchers all read the current instance, and Vue offers no way to
// make one without mounting it. Mounting a hidden one would fire the outer tree's `onMounted`
// early on Vue 3.5.0.
import {
  getCurrentScope,
  onErrorCaptured,
  type AppContext,
  type ComponentInternalInstance,
  type EffectScope,
} from 'vue'
import type { Provides } from './app'
import { addLazyMembers, BlankInstance, createPublicInstance } from './blank-instance'
import { detachedScope } from './effect-scope'
import type { Ids } from './instance'

export type Hooks = (() => unknown)[]

/** Vue's names for the lists in which an instance collects its hooks. */
export const BEFORE_MOUNT = 'bm'
export const MOUNTED = 'm'
export const BEFORE_UPDATE = 'bu'
export const UPDATED = 'u'
export const ACTIVATED = 'a'
export const DEACTIVATED = 'da'
export const BEFORE_UNMOUNT = 'bum'
export const UNMOUNTED = 'um'
export const SERVER_PREFETCH = 'sp'

/** What a stand-in shows of an app. */
export interface AppParts {
  appContext: AppContext
  provides: Provides
  root?: ComponentInternalInstance
}

/** What a stand-in stands for. It asks on every access, so that it never pins an app. */
export interface Owner {
  readonly host: AppParts
  /** What `inject` sees. */
  readonly injectable: Provides
  readonly ids: Ids
  /** Its watchers run just before the update of the component with this `uid`. */
  readonly place: number
  readonly ended: boolean
  enter<T>(task: () => T): T
  /** Takes the errors of hooks and watchers. */
  report(error: unknown, info: string): void
}

/** The hook that was last registered on a stand-in, as Vue has wrapped it. `runAs` calls it. */
let wrappedHook: (() => void) | undefined

/** The component that a composable believes it runs in. */
export class StandIn<Own extends Owner = Owner> extends BlankInstance {
  scope = detachedScope()
  isMounted = false
  /** What the composable has provided. Made when first asked for. */
  declare provided?: Provides;
  declare [BEFORE_MOUNT]?: Hooks;
  declare [MOUNTED]?: Hooks;
  declare [BEFORE_UPDATE]?: Hooks;
  declare [UPDATED]?: Hooks;
  declare [ACTIVATED]?: Hooks;
  declare [DEACTIVATED]?: Hooks;
  declare [BEFORE_UNMOUNT]?: Hooks;
  declare [UNMOUNTED]?: Hooks;
  declare [SERVER_PREFETCH]?: Hooks

  constructor(readonly standsFor: Own) {
    super()
  }

  get uid(): number {
    return this.standsFor.place
  }
  get appContext(): AppContext {
    return this.standsFor.host.appContext
  }
  get root(): object {
    return this.standsFor.host.root ?? this
  }
  get ids(): Ids {
    return this.standsFor.ids
  }
  get isUnmounted(): boolean {
    return this.standsFor.ended
  }
  get provides(): Provides {
    return (this.provided ??= Object.create(this.standsFor.injectable) as Provides)
  }
  /** `inject` reads from the parent, and errors rise to it, even once the run has ended. */
  get parent(): object {
    const capture = (error: unknown, _: unknown, info: string): false => {
      this.standsFor.report(error, info)
      return false
    }
    const { injectable } = this.standsFor
    return Object.assign(new BlankInstance(), {
      parent: null,
      provides: injectable,
      scope: { active: true },
      ec: [capture],
    })
  }

  static {
    // `onErrorCaptured` pushes its hook to `ec`. This one keeps no list, and hands it to `runAs`.
    const ec = { push: (hook: () => void) => (wrappedHook = hook) }
    Object.assign(this.prototype, { ec })
    addLazyMembers(this.prototype, {
      proxy: (instance) =>
        createPublicInstance(instance, (task) =>
          (instance as unknown as StandIn).standsFor.enter(task),
        ),
      ctx: ({ proxy }) => proxy,
    })
  }
}

// `runAs` and `performTask` pass the task and its outcome through these. Closures would add stack
// frames for each scope in a long chain of scopes that start each other.
let pendingTask: (() => unknown) | undefined
let outcome: unknown
let hasThrown = false

// Vue would send an error to the app; ours belongs to the caller.
function performTask(this: EffectScope): void {
  try {
    // Vue does not activate a scope again that is active further out.
    const isScopeActive = getCurrentScope() === this
    outcome = isScopeActive ? pendingTask!() : this.run(pendingTask!)
    hasThrown = false
  } catch (error) {
    outcome = error
    hasThrown = true
  }
}

/** Calls `task` untracked, with the stand-in as current instance and its scope active. */
export function runAs<T>(standIn: StandIn, task: () => T): T {
  const { appContext } = standIn
  const appProvides = appContext.provides
  // Inside `app.runWithContext`, as in a router guard, `inject` reads the app, not the instance.
  appContext.provides = standIn.standsFor.injectable
  pendingTask = task
  const outerScope = getCurrentScope() as { on(): void } | undefined
  // Vue wraps a hook so that it runs untracked, with its target as the current instance.
  // This is the one hook that it also registers on a server.
  onErrorCaptured(performTask.bind(standIn.scope), standIn as unknown as ComponentInternalInstance)
  wrappedHook!()
  // Vue 3.5.0 leaves no scope active after a hook.
  const hasLostOuterScope = !getCurrentScope()
  if (hasLostOuterScope) outerScope?.on()
  appContext.provides = appProvides
  const result = outcome
  pendingTask = outcome = wrappedHook = undefined
  if (hasThrown) throw result
  return result as T
}
