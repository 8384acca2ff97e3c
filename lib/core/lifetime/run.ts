import { hasInjectionContext, inject, type EffectScope, type Ref } from 'vue'
import type { Callable } from '../view/shapes'
import type { Provides } from '../vue/app'
import { guardCleanups, isEmptyScope } from '../vue/effect-scope'
import type { Ids } from '../vue/instance'
import { BEFORE_UNMOUNT, runAs, StandIn, UNMOUNTED } from '../vue/stand-in'
import { visitNewWatchers } from '../vue/watchers'
import { context, isOnServer, recordKey } from './context'
import { announceEnd } from './devtools'
import { identify, inFrame, newFrame } from './frames'
import { placeOf } from './holders'
import { guard, report } from './notify'
import type { Host, Run, Scope } from './records'
import { adoptComputed, adoptWatcher } from './run-code'
import { isUnderWay } from './state'
import { pinBorrowed } from './views'

export class ComposableRun implements Run {
  readonly standIn: StandIn<Run> = new StandIn<Run>(this)
  composable: Callable
  args: unknown[]
  returned: unknown
  result: unknown
  replaced: Ref | undefined

  constructor(readonly scope: Scope) {
    this.composable = scope.blueprint.composable
    this.args = scope.args
  }

  get ended(): boolean {
    const { scope } = this
    return scope.run !== this || !(scope.state === 'starting' || isUnderWay(scope))
  }
  get effects(): EffectScope {
    return this.standIn.scope
  }
  get host(): Host {
    return this.scope.host
  }
  get injectable(): Provides {
    return this.scope.injectable ?? this.host.provides
  }
  get ids(): Ids {
    return this.scope.registry.ids
  }
  get place(): number {
    return placeOf(this.scope)
  }

  /** Executes `task` as part of the run: untracked, with its hooks and effects the run's own. */
  enter<T>(task: () => T): T {
    const { host, standIn } = this
    const frame = newFrame(this.scope.registry, this)
    frame.instanceId = identify(standIn)
    context.frames.push(frame)
    try {
      // Inside another app's `runWithContext`, `inject` would answer for that app.
      const isElsewhere = host.app && hasInjectionContext() && inject(recordKey, null) !== host
      return isElsewhere
        ? host.app!.runWithContext(() => runAs(standIn, task))
        : runAs(standIn, task)
    } finally {
      context.frames.pop()
      if (!isEmptyScope(this.effects)) {
        visitNewWatchers(this.effects, (watcher) => adoptWatcher(this, watcher))
      }
    }
  }

  evaluate<T>(code: () => T): T {
    return inFrame(newFrame(this.scope.registry, this), code)
  }

  invoke(fn: Callable, self: unknown, args: unknown[], name: PropertyKey | undefined): unknown {
    const { registry } = this.scope
    // An async function may write after its run has ended, so it gets borrowed views. A plain
    // function may return a view to a component, which must go on following resets.
    const lingers = Reflect.get(fn, Symbol.toStringTag) === 'AsyncFunction'
    const call = (): unknown =>
      inFrame(newFrame(registry, this, lingers), () => Reflect.apply(fn, self, args))
    return registry.observer ? registry.observer.watchCall(this.scope, name, args, call) : call()
  }

  adoptComputed(computed: Ref): void {
    adoptComputed(this, computed)
  }

  report(error: unknown, info: string): void {
    report(this.scope, error, info)
  }
}

/** Stops the effects of a run that has ended, and fires its last hooks. */
export function cleanUp(run: Run): void {
  const { scope, standIn, effects } = run
  if (process.env.NODE_ENV !== 'production' && !run.failure) announceEnd(scope.publicFace)
  // Components never unmount on a server, so a run's unmount hooks do not fire there either.
  const unmounts =
    (standIn[BEFORE_UNMOUNT] || standIn[UNMOUNTED]) && !(scope.host.app && isOnServer(scope))
  if (!unmounts && !run.borrowed && isEmptyScope(effects)) effects.stop()
  else {
    run.enter(() => {
      guard(scope, () => pinBorrowed(run))
      if (unmounts) standIn[BEFORE_UNMOUNT]?.forEach((hook) => hook())
      guardCleanups(effects, (cleanup) => guard(scope, cleanup))
      effects.stop()
      if (unmounts) standIn[UNMOUNTED]?.forEach((hook) => hook())
    })
  }
  if (run.claim) run.claim.run = undefined
}
