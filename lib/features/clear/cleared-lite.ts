// `clearLabel`'s steps for a scope of the lite entry.
import {
  litePage,
  liteScopes,
  outlivesLogout,
  showsEndedRun,
  type LiteScope,
} from '../../core/lifetime/lite-page'
import { shapeOf } from '../../core/view/shapes'
import { detachedScope } from '../../core/vue/effect-scope'
import { blankOf } from './blank'
import type { Cleared } from './cleared'
import { startOnUse } from './old-values'

export class ClearedLite implements Cleared {
  readonly isAwaited = false
  /** What its view showed when its run ended, or the blank in place of that. */
  private oldSource: unknown
  private hasFailed = false
  /** Keeps the scope until the logout is over, though a boundary takes its pages. */
  private readonly holder = detachedScope()

  constructor(
    readonly scope: LiteScope,
    private readonly label: string,
  ) {
    // A consumer that has stopped needs no run.
    this.holder.stop()
  }

  get isStopped(): boolean {
    const { scope } = this
    return !scope.run && !this.hasFailed && litePage().scopes.get(scope.definition) === scope
  }
  get isFresh(): boolean {
    const { run, view } = this.scope
    return !!run && view?.source !== this.oldSource
  }
  /** A guard is waiting for its result, or its view cannot be made to wait for its next use. */
  get isListenedTo(): boolean {
    const { view, settle, isLent } = this.scope
    const isUnguarded = !view?.moveTo || !shapeOf(view.source)
    return !!(settle && isLent) || (!!outlivesLogout(this.scope) && isUnguarded)
  }

  stop(): void {
    this.hasFailed = false
    this.oldSource = this.scope.view?.source
    this.scope.stop(this.label, true)
    this.scope.consumers.set(this.holder, null)
  }

  start(): void {
    if (!this.isStopped) return
    this.hasFailed = true
    this.scope.start()
    this.hasFailed = false
  }

  guardViews(beforeUse: () => void): void {
    if (!this.isFresh) this.scope.view?.moveTo?.(this.oldSource, beforeUse)
  }

  blankViews(beforeUse?: () => void): void {
    const { view } = this.scope
    if (this.isFresh || !view?.moveTo) return
    this.oldSource = blankOf(view.source, () => {})
    view.moveTo(this.oldSource, beforeUse)
  }

  settle(): void {
    const { scope } = this
    scope.consumers.delete(this.holder)
    const stays = this.isStopped && (outlivesLogout(scope) || scope.consumers.size)
    this.blankViews(stays ? startOnUse(this) : undefined)
    if (this.isStopped && !stays) scope.dispose('reset')
    else scope.endIfUnused()
  }
}

export function blankUnclearedLite(cleared: Map<unknown, Cleared>): void {
  for (const scope of liteScopes().filter((it) => !cleared.has(it))) {
    if (showsEndedRun(scope)) scope.view!.moveTo!(blankOf(scope.view!.source, () => {}))
  }
}
