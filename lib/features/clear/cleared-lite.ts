// `clearLabel`'s steps for a scope of the lite entry.
import { litePage, type LiteScope } from '../../core/lifetime/lite-page'
import { blankOf } from './blank'
import type { Cleared } from './cleared'
import { startOnUse } from './old-values'
import { staysUnheld } from './places'

export class ClearedLite implements Cleared {
  readonly isAwaited = false
  /** What its view showed when its run ended, or the blank in place of that. */
  private oldSource: unknown
  private hasFailed = false

  constructor(
    readonly scope: LiteScope,
    private readonly label: string,
  ) {}

  get isStopped(): boolean {
    const { scope } = this
    return !scope.run && !this.hasFailed && litePage().scopes.get(scope.definition) === scope
  }
  get isFresh(): boolean {
    const { run, view } = this.scope
    return !!run && view?.source !== this.oldSource
  }
  /** A view that cannot be guarded cannot wait for its next use. */
  get isListenedTo(): boolean {
    const { view } = this.scope
    return staysUnheld(this.scope) && (!view?.moveTo || view.facade === view.source)
  }

  stop(): void {
    this.hasFailed = false
    this.oldSource = this.scope.view?.source
    this.scope.stop(this.label, true)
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
    if (this.isFresh || !view?.moveTo || view.facade === view.source) return
    this.oldSource = blankOf(view.source, () => {})
    view.moveTo(this.oldSource, beforeUse)
  }

  settle(): void {
    const { scope } = this
    const stays = this.isStopped && (staysUnheld(scope) || scope.consumers.size)
    this.blankViews(stays ? startOnUse(this) : undefined)
    if (this.isStopped && !stays) scope.dispose('reset')
  }
}
