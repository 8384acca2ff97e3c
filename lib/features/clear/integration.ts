// What a logout asks of other features, and what it offers them.
import type { Extension } from '../../core/handle/extension'
import type { Reset, Scope } from '../../core/lifetime/records'
import type { Cell } from '../../core/view/cell'

/** The reset that `clearLabel` has stopped a scope for. Other resets lack these members. */
export interface LogoutReset extends Reset {
  /** For a reader that asks again for a key which it holds: whether the scope can stay stopped. */
  postpone?(): boolean
  /** Callbacks that wait for a new result. Those still here when no more can come are called then. */
  listeners?: Set<() => void>
}

export const logoutOf = (scope: Scope): LogoutReset | undefined => scope.reset

/** The extension of a handle with keys. */
export interface KeysExtension extends Extension {
  /** The calls that hold this scope. */
  holdsOn?(scope: Scope): KeyHold[]
}

/** One call's hold on the scope of a key. A logout asks it whether the key is still wanted. */
export interface KeyHold {
  /** The scope that it holds now. */
  readonly scope: Scope | undefined
  /** For a call that follows its key: the view that forwards to one scope after another. */
  readonly root?: Cell | undefined
  /** Whether the caller keeps this key until it ends. */
  readonly isFixed?: boolean
  /** Whether the caller is a watcher, which takes another key only at its turn in a flush. */
  readonly isWatcher?: boolean
  /** Whether the caller has another key by now. Reactive. */
  hasMovedOn(): boolean
  /** Whether its view stays with the old key all the same, as that of a cached page does. */
  isStaying?(): boolean
  /** From now on it follows its key even while cached, whenever `condition` holds. */
  followWhileAway?(condition: (() => boolean) | undefined): void
  /** Lets go of the scope, for a caller that has moved on. */
  drop(): void
}
