// `useOrders(() => user.value)` has the key 'ada' when Ada logs out. To restart that scope would
// load her orders again. So a key starts over only if a caller still wants it afterwards.
import { effect, watch, type Ref } from 'vue'
import { isFull, staysUnheld, type AnyScope } from '../../core/lifetime/both-entries'
import { dispose } from '../../core/lifetime/dispose'
import { guard } from '../../core/lifetime/notify'
import type { Blueprint, Holder, Scope } from '../../core/lifetime/records'
import { retry } from '../../core/lifetime/start'
import { awaitsResult } from '../../core/lifetime/state'
import { isScopeHidden } from '../../core/lifetime/visibility'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'
import { currentReader, dependsOn, type Reader } from '../../core/vue/readers'
import type { KeyHold } from './integration'
import { blankEarlierKey, holdsOn, isKey } from './key-holds'
import { blankOldViews } from './old-views'

/** Whether it outlives a logout without a consumer. An unused key may be the old user's. */
export const outlivesLogout = (scope: Scope): boolean => staysUnheld(scope, isKey(scope))

export class OldKeys {
  /** For each cleared scope of a key: the calls that held it when its run ended. */
  private readonly holds = new Map<Scope, Set<KeyHold>>()
  /** For each handle: the components and runs behind those calls. */
  private readonly holders = new Map<Blueprint, Set<Holder | undefined>>()
  /** The calls whose key is computed from a cleared scope. */
  private readonly usersKeys = new Set<KeyHold>()
  /** The calls whose key has changed, and comes from the route. */
  private readonly movedWithRoute = new Set<KeyHold>()

  /** `failedBefore` has the scopes whose last run had failed when the logout began. */
  constructor(private readonly failedBefore: Set<Scope>) {}

  get isEmpty(): boolean {
    return !this.holds.size
  }

  has(scope: AnyScope): scope is Scope {
    return this.holds.has(scope as Scope)
  }

  calls(): KeyHold[] {
    return [...this.holds.values()].flatMap((holds) => [...holds])
  }

  /** The scope's run has ended. */
  add(scope: Scope): void {
    const holds = [...(this.holds.get(scope) ?? []), ...holdsOn(scope)]
    if (!holds.length) return
    this.holds.set(scope, new Set(holds))
    const holders = this.holders.get(scope.blueprint) ?? new Set()
    for (const holder of scope.consumers.values()) holders.add(holder)
    this.holders.set(scope.blueprint, holders)
  }

  /** `wakeReaders` wakes whatever has read a cleared scope. This notes the keys that hear it. */
  findUsersKeys(wakeReaders: () => void): void {
    const probes = detachedScope()
    for (const hold of [...this.holds.keys()].flatMap(holdsOn)) {
      if (!hold.root) continue
      const scheduler = (): unknown => this.usersKeys.add(hold)
      const probe = probes.run(() => effect(() => hold.hasMovedOn(), { scheduler }))!
      if (hasMovedWithRoute(hold, probe.effect)) this.movedWithRoute.add(hold)
    }
    wakeReaders()
    probes.stop()
  }

  isUsersKey(scope: Scope): boolean {
    return holdsOn(scope).some((it) => this.usersKeys.has(it))
  }

  /** Whether a caller may compute the key from a cleared scope. Only followers can be asked. */
  mayBeUsersKey(scope: Scope): boolean {
    return holdsOn(scope).some((it) => this.mayFollowUser(it))
  }

  private mayFollowUser(hold: KeyHold): boolean {
    return hold.root ? this.usersKeys.has(hold) : !hold.isFixed
  }

  /**
   * A key that fails without a user fails again in the `clearLabel` of a login, which has yet to set the
   * user. If that call rejected, nobody could log in.
   */
  isKnownToFail(scope: Scope): boolean {
    return this.failedBefore.has(scope) && this.isUsersKey(scope)
  }

  /** Lets those keys move even in a cached page, unless they may still come from old values. */
  moveUsersKeys(isTooEarly: (scope: Scope) => boolean): void {
    for (const hold of this.usersKeys) {
      if (this.movedWithRoute.has(hold)) continue
      hold.followWhileAway?.(() => !hold.scope || !isTooEarly(hold.scope))
    }
  }

  /** Whether its callers may all have left its key by the end of this flush. */
  mayBeLeft(scope: AnyScope): boolean {
    if (this.isBeingLeft(scope)) return true
    // If the key stays after all, a reader is woken again. A callback would keep the old values.
    if (!this.has(scope) || !currentReader()) return false
    const holds = holdsOn(scope)
    return holds.some((it) => it.isWatcher) && holds.every((it) => this.mayFollowUser(it))
  }

  private isBeingLeft(scope: AnyScope): boolean {
    if (!this.has(scope)) return false
    // A follower that has moved may still show an async scope's result, or count as awaiting it.
    const isLeftBy = (hold: KeyHold): boolean =>
      hold.scope === scope ? this.isObsolete(hold) : awaitsResult(scope)
    return [...this.holds.get(scope)!].some(isLeftBy)
  }

  /** Whether all callers have left its key. */
  isAbandoned(scope: AnyScope): boolean {
    if (!this.has(scope) || !this.isBeingLeft(scope)) return false
    return holdsOn(scope).every((it) => this.isObsolete(it))
  }

  /** Whether it is a key that ends with the logout, so that a use of its view must not start it. */
  isUnwanted(scope: AnyScope): boolean {
    if (!isFull(scope) || !isKey(scope) || outlivesLogout(scope)) return false
    // A guard is no consumer, and may have given its view to the page.
    return (!scope.consumers.size && !scope.isLent) || this.isAbandoned(scope)
  }

  /** Whether it may be the key that a caller has taken in place of a cleared one. */
  isNext({ blueprint, consumers }: Scope): boolean {
    return [...consumers.values()].some((holder) => this.holders.get(blueprint)?.has(holder))
  }

  /** When the logout is over: ends the abandoned scopes. */
  settle(label: string): void {
    const stopped = [...this.holds.keys()].filter((it) => it.state === 'stopped')
    const abandoned = stopped.filter((it) => this.isAbandoned(it))
    for (const hold of abandoned.flatMap(holdsOn)) hold.drop()
    for (const hold of this.usersKeys) hold.followWhileAway?.(undefined)
    this.calls().forEach(blankEarlierKey)
    // Even a kept one, which late code of the old page could start again.
    for (const scope of abandoned.filter((it) => !outlivesLogout(it))) {
      blankOldViews(scope)
      dispose(scope, 'reset', label)
    }
  }

  /** A cached page's key also changes with the route. That page goes on rendering its old key. */
  private isObsolete(hold: KeyHold): boolean {
    return untracked(() => hold.hasMovedOn() && (this.usersKeys.has(hold) || !hold.isStaying?.()))
  }
}

/**
 * Whether the key has changed, and comes from the route. `probe` has read `hasMovedOn`.
 * In a cached page, `() => [user.value, route.params.id]` gives another page's id. To follow that
 * key to the next user would load something that no page has asked for.
 */
function hasMovedWithRoute(hold: KeyHold, probe: Reader): boolean {
  const globals: { $router?: { currentRoute?: Ref } } | undefined =
    hold.scope?.host.app?.config.globalProperties
  const route = globals?.$router?.currentRoute
  return !!route && untracked(() => hold.hasMovedOn()) && dependsOn(probe, route)
}

// A cached page holds the key of Ada's order, which the server refuses to all others. If each
// `clearLabel` tried it again, each would reject, and a login that awaits one would never succeed.

/** Whether it is a key whose last run failed, and only cached pages hold it. */
export function isRefusedKey(scope: AnyScope): boolean {
  if (!isFull(scope) || !scope.run.failure) return false
  return holdsOn(scope).length > 0 && untracked(() => isScopeHidden(scope))
}

export function startWhenShown(scope: Scope): void {
  const start = (): void => {
    if (scope.state === 'failed') retry(scope, [])
    else scope.reset?.resume?.(scope)
  }
  const startIfHeld = (): unknown => scope.consumers.size && guard(scope, start)
  // After the flush, in which the page may move to another key. Losing its consumers ends this too.
  detachedScope().run(() =>
    watch(() => isScopeHidden(scope), startIfHeld, { flush: 'post', once: true }),
  )
}
