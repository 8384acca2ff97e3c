import type { AnyScope } from '../../core/lifetime/both-entries'

/** A scope of either entry whose run `clearLabel` has ended. */
export interface Cleared {
  readonly scope: AnyScope
  /** Whether it waits for its next run. */
  readonly isStopped: boolean
  /** Whether its views show the result of a new run. */
  readonly isFresh: boolean
  /** Whether its next result is not there at once, and has yet to come. */
  readonly isAwaited: boolean
  /** Whether it has to start over even if no component needs it. */
  readonly isListenedTo: boolean
  /** Ends the current run. */
  stop(): void
  /** Starts the next run, if it is stopped. */
  start(): void
  /** Calls back before each use of its views, until they are fresh. Wakes their readers. */
  guardViews(beforeUse: () => void): void
  /** Takes the old values out of its views. */
  blankViews(beforeUse?: () => void): void
  /** When the logout is over: disposes a stopped scope, or lets it start on its next use. */
  settle(): void
}
