import { shallowRef } from 'vue'
import { extend, keepUnused } from '../../core/handle/keep-unused'
import { batch } from '../../core/lifetime/batch'
import {
  consumersOf,
  isFull,
  isPassedOn,
  isSameHandle,
  keepInBoth,
  scopeBehind,
  scopesInBoth,
  scopesLabelled,
  withDependents,
  type AnyScope,
} from '../../core/lifetime/both-entries'
import { collectError } from '../../core/lifetime/errors'
import type { RegistryState, Run, Scope } from '../../core/lifetime/records'
import { scopesOf } from '../../core/lifetime/registry'
import { isWaiting } from '../../core/lifetime/state'
import { detachedScope } from '../../core/vue/effect-scope'
import { noteLogout } from '../../core/warnings/index'
import { beforeLiteRuns, holdAgain } from '../../lite/integration'
import type { Cleared } from './cleared'
import { blankUnclearedLite, ClearedLite } from './cleared-lite'
import { ClearedScope, type Origin } from './cleared-scope'
import { blankEndedKeys } from './key-holds'
import { KeySources } from './key-sources'
import { refuseLateResults } from './late-results'
import { isRefusedKey, OldKeys } from './old-keys'
import { OldValues, type Progress } from './old-values'
import { blankOldViews, passesOnOldUser } from './old-views'

/** One call of `clearLabel`: the scopes that it has stopped, and what their runs had used. */
export class Clearing implements Progress {
  readonly cleared = new Map<AnyScope, Cleared>()
  /** What the new runs have thrown. */
  readonly errors = new Set<unknown>()
  isMeanwhile = true
  /** Whether another call waits for its turn, so that this one waits for no async run. */
  readonly isHurried = shallowRef(false)
  readonly listeners = new Set<() => void>()
  /** For watchers that end with the logout. */
  readonly effects = detachedScope()
  /** For each stopped scope: the scopes that its old run held. They stay for the new run. */
  private readonly dependencies = new Map<AnyScope, AnyScope[]>()
  /** The scopes that a new run might read without calling their handles. */
  private readonly passedOn = new Set<Cleared>()
  private passedOnAsync: Cleared[] = []
  private readonly newRuns: Run[] = []
  private readonly held = new Set<AnyScope>()
  /** The scopes whose failure is in `errors`. A watcher's retry adds nothing to that. */
  private readonly failed = new Set<Scope>()
  readonly oldKeys: OldKeys
  readonly keySources: KeySources
  readonly oldValues = new OldValues(this)
  private readonly releases: (() => void)[]

  constructor(
    private readonly registry: RegistryState,
    readonly label: string,
    private readonly origin: Origin,
  ) {
    this.oldKeys = new OldKeys(new Set(scopesOf(registry).filter((it) => it.run.failure)))
    this.keySources = new KeySources(this.oldKeys)
    const beforeRun = (standIn: object): void => this.oldValues.beforeRun(standIn)
    this.releases = [
      beforeLiteRuns(beforeRun),
      extend(registry, {
        name: 'clearing',
        onStart: (run) => {
          beforeRun(run.standIn)
          this.newRuns.push(run)
        },
        onChange: (scope) => {
          this.keySources.noteChange(scope)
          this.noteFailure(scope)
        },
      }),
      keepUnused(registry, (it) => this.cleared.has(it) || this.held.has(it)),
    ]
  }

  /** Ends the runs of the label's scopes, dependents first. */
  endRuns(): void {
    const { registry, label, origin, cleared } = this
    refuseLateResults(registry, label)
    if (process.env.NODE_ENV !== 'production') noteLogout(registry)
    const labelled = new Set(scopesLabelled(registry, label))
    for (const scope of labelled) {
      if (cleared.has(scope)) continue
      if (!isFull(scope)) cleared.set(scope, new ClearedLite(scope, label))
      else cleared.set(scope, new ClearedScope(scope, label, origin, this, isWaiting(scope)))
    }
    const holdDependencies = this.noteDependencies(labelled)
    const stopAll = (): void => {
      for (const scope of withDependents(labelled)) {
        if (labelled.has(scope)) collectError(this.errors, () => cleared.get(scope)!.stop())
      }
      holdDependencies()
    }
    batch(() => collectError(this.errors, () => keepInBoth(stopAll)))
    for (const it of cleared.values()) {
      this.oldValues.add(it)
      if (isFull(it.scope)) {
        this.oldKeys.add(it.scope)
        this.keySources.add(it.scope)
      }
      // Lite does not note who has taken a view.
      if (!isFull(it.scope) || isPassedOn(it.scope, cleared)) this.passedOn.add(it)
    }
    this.passedOnAsync = [...this.passedOn].filter((it) => it.isAwaited)
  }

  /** The returned function holds those that `keepUnused` does not reach. */
  private noteDependencies(labelled: Set<AnyScope>): () => void {
    const holds: (() => void)[] = []
    for (const scope of scopesInBoth(this.registry)) {
      for (const [effects, holder] of consumersOf(scope)) {
        const dependent = scopeBehind(holder)
        if (!dependent || !labelled.has(dependent) || !effects.active) continue
        if (!this.dependencies.has(dependent)) this.dependencies.set(dependent, [])
        this.dependencies.get(dependent)!.push(scope)
        this.held.add(scope)
        if (!isFull(scope)) holds.push(holdAgain(scope, effects, this.releases))
      }
    }
    return () => holds.forEach((hold) => hold())
  }

  /** After `meanwhile`: from now on, a use of a cleared scope's view starts that scope over. */
  leaveMeanwhile(): void {
    this.endRuns()
    this.oldKeys.findUsersKeys(() => {
      this.isMeanwhile = false
      this.blankUncleared()
      collectError(this.errors, () => this.oldValues.guard())
    })
  }

  /** A scope that this logout has not stopped may still show the old user, through an ended run. */
  private blankUncleared(): void {
    blankUnclearedLite(this.cleared)
    for (const scope of scopesOf(this.registry)) {
      if (!this.cleared.has(scope) && passesOnOldUser(scope, this.label)) blankOldViews(scope)
      blankEndedKeys(scope, this.label, this.cleared)
    }
  }

  start(cleared: Cleared): void {
    // What fails in `meanwhile` gets another try afterwards.
    collectError(this.isMeanwhile ? new Set() : this.errors, () => cleared.start())
  }

  /** `start` cannot catch the failure of an async run, or of a run that a component started. */
  private noteFailure(scope: Scope): void {
    const { failure } = scope.run
    if (!failure || this.isMeanwhile || scope.reset || this.failed.has(scope)) return
    const isOurs = this.cleared.has(scope) || this.oldKeys.isNext(scope)
    if (!isOurs || this.oldKeys.isKnownToFail(scope)) return
    this.failed.add(scope)
    this.errors.add(failure.error)
  }

  /** The keys whose results will take the place of the old user's. */
  nextKeys(): Scope[] {
    return this.newRuns.map((it) => it.scope).filter((it) => this.oldKeys.isNext(it))
  }

  startForUse(cleared: Cleared): void {
    const { scope } = cleared
    if (!this.oldKeys.isUnwanted(scope) && !isRefusedKey(scope)) this.start(cleared)
  }

  /** The scopes that its new run may read: those that its old run held, and those passed on. */
  dependenciesOf({ scope }: Cleared): AnyScope[] {
    const started = this.passedOnAsync.filter(
      (it) => !it.isStopped && !isSameHandle(it.scope, scope),
    )
    // One that holds this scope may be awaiting it, so to wait for that one would stall both.
    const dependents = new Set(started.length ? withDependents([scope]) : [])
    const others = started.map((it) => it.scope).filter((it) => !dependents.has(it))
    return [...(this.dependencies.get(scope) ?? []), ...others]
  }

  isWaiting(cleared: Cleared): boolean {
    if (!cleared.isStopped) return cleared.isAwaited
    if (this.dependenciesOf(cleared).some((it) => this.cleared.get(it)?.isAwaited)) return true
    return this.keySources.arePending(cleared.scope) || this.oldKeys.mayBeLeft(cleared.scope)
  }

  noteOldRead(cleared: Cleared): void {
    this.keySources.noteOldRead(cleared)
  }

  isPassedOn(cleared: Cleared): boolean {
    return this.passedOn.has(cleared)
  }

  isOtherRunPending(cleared: Cleared): boolean {
    return this.newRuns.some(
      ({ scope, ended }) =>
        !ended && scope.state === 'pending' && !isSameHandle(scope, cleared.scope),
    )
  }

  /** When nothing more will start: a cascade must follow the logout even without a new result. */
  callListeners(): void {
    const listeners = [...this.listeners]
    this.listeners.clear()
    for (const listener of listeners) listener()
  }

  /** Lets go of what the old runs held, and takes the old values out of every view. */
  finish(): void {
    this.effects.stop()
    this.blankUncleared()
    batch(() => {
      collectError(this.errors, () => this.oldKeys.settle(this.label))
      for (const release of this.releases) collectError(this.errors, release)
      for (const it of this.cleared.values()) collectError(this.errors, () => it.settle())
    })
  }
}
