import type { ConsumerInfo, RegistryEvent, ScopeInfo } from '../../lib/index'
import { consumerName, errorText, scopeName } from '../names'

/** A scope that was disposed, or failed, under consumers that are still there. */
export interface StrandedScope {
  id: number
  name: string
  failed: boolean
  reason: string
  consumers: StrandedConsumer[]
  /** For trying a failed one again. */
  scope: WeakRef<ScopeInfo>
}

interface StrandedConsumer {
  type: ConsumerInfo['type']
  name: string
  /** A component or a scope. Nothing tells when a lease or an effect scope lets go. */
  target: WeakRef<{ isUnmounted?: boolean; id?: number }>
}

const MAX_STRANDED = 250

export class Stranded {
  private readonly scopes = new Map<number, StrandedScope>()
  private readonly lastErrors = new WeakMap<ScopeInfo, string>()

  note(event: RegistryEvent, detail: string): void {
    const { scope } = event
    if (event.type === 'error') this.lastErrors.set(scope, errorText(event.error))
    if (event.type === 'create') this.scopes.delete(scope.id)
    if (event.type !== 'dispose' || event.reason === 'registry') return
    const consumers = event.stranded.flatMap((consumer) => {
      const target = consumer.instance ?? consumer.scope
      return target
        ? { type: consumer.type, name: consumerName(consumer), target: new WeakRef(target) }
        : []
    })
    if (!consumers.length) return
    const failed = event.reason === 'error'
    const reason = failed ? (this.lastErrors.get(scope) ?? detail) : detail
    const { id } = scope
    this.scopes.set(id, {
      id,
      name: scopeName(scope),
      failed,
      reason,
      consumers,
      scope: new WeakRef(scope),
    })
    if (this.scopes.size > MAX_STRANDED) this.scopes.delete(this.scopes.keys().next().value!)
  }

  /** Forgets the consumers that have gone since. */
  list(isLive: (id: number) => boolean): StrandedScope[] {
    for (const stranded of this.scopes.values()) {
      stranded.consumers = stranded.consumers.filter(({ type, target }) => {
        const consumer = target.deref()
        return consumer && (type === 'scope' ? isLive(consumer.id!) : !consumer.isUnmounted)
      })
      if (!stranded.consumers.length) this.scopes.delete(stranded.id)
    }
    return [...this.scopes.values()]
  }
}
