import type { ComponentInternalInstance } from 'vue'
import type { DisposeReason, ResetReason } from '../lifetime/records'

export type { DisposeReason, ResetReason }

/** A function that runs inside each run, after the composable. */
export type ScopePlugin<Result = unknown> = (scope: ScopeInfo, result: Result) => void

/** How a handle's scopes are named, kept and sent to the browser. */
export interface SharedOptions<Result = unknown> {
  /** Shown in devtools and errors, and the hydration key. Defaults to the function's name. */
  name?: string
  /** `true` (the default) disposes the scope when its last consumer leaves; `false` keeps it. */
  destroy?: boolean
  /** Milliseconds to wait after the last consumer. A new consumer cancels the wait. */
  destroyAfter?: number
  /** Pauses the scope's watchers while it has no consumer. */
  pauseWhenUnused?: boolean
  /** Groups for `clearLabel` and `resetLabel`. */
  labels?: readonly string[]
  /** `false` sends nothing from server to browser; a list sends only those members. */
  hydrate?: boolean | readonly (unknown extends Result ? string : keyof Result & string)[]
  /** Run inside each run, after the composable. */
  plugins?: readonly ScopePlugin<Result>[]
}

/** One consumer that you release yourself. */
export interface Lease<View> extends Disposable {
  /** The view. */
  readonly value: View
  /** Resets the leased scope. Does nothing once released. */
  reset(): void
  /** Gives the scope up. A second release does nothing. */
  release(): void
}

/** What every kind of handle has. */
export interface AnyHandle<Composable = unknown> {
  /** The number of consumers. Reactive. */
  readonly subscribers: number
  /** Whether a scope is live. Reactive. */
  readonly active: boolean
  /** Carries the composable's type for `createTestRegistry`. Absent at run time. */
  readonly '~composable'?: Composable
}

/** Call it to share one run of a composable. */
export interface Handle<
  View,
  Args extends unknown[] = [],
  Composable = (...args: Args) => View,
> extends AnyHandle<Composable> {
  /** Returns the view and counts the caller. The call that starts the scope supplies `args`. */
  (...args: Args): View
  /** The view if a scope is live. Starts and counts nothing. */
  peek(): View | undefined
  /** Holds the scope until the lease is released. */
  acquire(...args: Args): Lease<View>
  /** Starts a private scope for this component and its descendants, held until it unmounts. */
  provide(...args: Args): Lease<View>
  /** Ends the run and executes the composable again, keeping the consumers. */
  reset(): void
  /** Ends the run and drops the scope now. */
  dispose(): void
}

/** What `defineShared` returns. Under this name, an editor prints the result only once. */
export type SharedHandle<View, Args extends unknown[] = []> = Handle<View, Args>

/** An overload that takes these has the wrong arity, so TypeScript leaves it out of its error. */
type NoCall = [never, never]

/** `Then` for a function that is generic or overloaded, so that no one signature stands for it. */
export type IfGeneric<Composable, Then> = Composable extends (...args: infer Args) => infer Result
  ? ((...args: Args) => Result) & Pick<Composable, keyof Composable> extends Composable
    ? NoCall
    : Then
  : NoCall

/**
 * `auto` ends with its last consumer, `kept` stays, `waiting` is counting down `destroyAfter`,
 * and `unclaimed` has never had a consumer.
 */
export type ScopeLifetime = 'auto' | 'kept' | 'waiting' | 'unclaimed'

/** Something that holds a scope. */
export interface ConsumerInfo {
  readonly type: 'component' | 'scope' | 'effectScope' | 'lease'
  /** The component's or the shared scope's name, if it has one. */
  readonly name: string | undefined
  /** For a component, and for the lease that a component's `provide()` took. */
  readonly instance?: ComponentInternalInstance
  /** For another shared scope. */
  readonly scope?: ScopeInfo
  /** For a lease, in development: the stack that took it, innermost call first. */
  readonly trace?: string
}

/** A live description of one scope. Reading it counts nothing. */
export interface ScopeInfo {
  readonly id: number
  /** The same for all scopes of one handle. */
  readonly handleId: number
  readonly name: string | undefined
  /** Whether the handle comes from `defineKeyed`. */
  readonly keyed: boolean
  readonly key: unknown
  /** For a private scope: the name of the component that provides it. */
  readonly provider: string | undefined
  /** In development: where the handle was defined, as `file:line:column` or as a stack frame. */
  readonly source: string | undefined
  readonly labels: readonly string[]
  /** The handle's options, with the default for `destroy` filled in. */
  readonly options: Readonly<SharedOptions>
  readonly lifetime: ScopeLifetime
  readonly subscribers: number
  readonly consumers: ConsumerInfo[]
  /** The view; for an async composable, the awaited view once there is one. */
  readonly value: unknown
  /** The label, from when `clearLabel` has ended its run until the next starts. It has no `value` then. */
  readonly clearedBy?: string
  /** In development: whether its async run has no result yet, and whether its watchers are paused. */
  readonly pending?: boolean
  readonly paused?: boolean
  /** If it calls `persist`: each key in the storage, and why its last read or write failed. */
  readonly stored?: readonly {
    key: string
    error: { readonly value: unknown }
    version?: number
    /** With `maxAge`, once it is stored: when it expires, as `Date.now()` will give it. */
    expiresAt?: number
  }[]
  /** How often the composable has run. */
  readonly runs: number
  /** When the scope started, as `Date.now()` gave it. */
  readonly createdAt: number
  reset(): void
  dispose(): void
}

/** What `registry.observe` reports. On a reset, `consumer` is the caller, where Vue knows it. */
export type RegistryEvent = { readonly scope: ScopeInfo } & (
  | { type: 'create' }
  | { type: 'subscribe' | 'unsubscribe'; consumer: ConsumerInfo }
  | {
      type: 'reset'
      reason: ResetReason
      label?: string
      consumer?: ConsumerInfo
      /** After `clearLabel`, in development: the stack that called it, innermost call first. */
      trace?: string
    }
  | {
      type: 'dispose'
      reason: DisposeReason
      label?: string
      /** The consumers that it still had. */
      stranded: ConsumerInfo[]
    }
  | {
      type: 'call'
      name: string
      args: unknown[]
      /** Calls back with the result, awaited if it is a promise. */
      after(callback: (result: unknown) => void): void
      /** Calls back with what the call threw, or its promise rejected with. */
      onError(callback: (error: unknown) => void): void
    }
  | { type: 'error'; error: unknown }
)
