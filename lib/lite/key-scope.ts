// Each key has a definition of its own, so the rest of lite treats its scope like any other.
import type { EffectScope } from 'vue'
import { litePage } from '../core/lifetime/lite-page'
import { copyKey } from '../core/view/key'
import type { Instance } from '../core/vue/instance'
import { Scope, type Definition } from './scope'

/** What a keyed handle knows. The definitions of its keys inherit from it. */
export interface Family extends Definition {
  readonly scopes: Map<string, KeyScope>
  /** The scopes that `maxUnused` keeps, longest unused first. */
  readonly unused: Set<KeyScope>
  hashOf(key: unknown): string
  /** The key's scope, which may have yet to start. */
  scopeFor(key: unknown, hash?: string): KeyScope
}

export class KeyScope extends Scope {
  declare readonly definition: Family
  /** A consumer counts once, but may hold one key by several calls that move on one by one. */
  #furtherHolds: Map<EffectScope, number> | undefined

  constructor(family: Family, key: unknown, hash: string) {
    super({ __proto__: family, family, key, hash } as unknown as Definition)
    family.scopes.set(hash, this)
  }

  protected override execute(composable: Family['composable']): unknown {
    return composable(copyKey(this.definition.key))
  }

  protected override count(consumer: EffectScope, instance: Instance | null): boolean {
    this.definition.unused.delete(this)
    if (!super.count(consumer, instance)) this.#addHolds(consumer, 1)
    return true
  }

  override leave(consumer: EffectScope): void {
    if (this.#furtherHolds?.get(consumer)) this.#addHolds(consumer, -1)
    else super.leave(consumer)
  }

  #addHolds(consumer: EffectScope, added: number): void {
    const holds = (this.#furtherHolds ??= new Map())
    holds.set(consumer, (holds.get(consumer) ?? 0) + added)
  }

  override dispose(reason?: string | false): void {
    const { scopes, unused, hash } = this.definition
    super.dispose(reason)
    unused.delete(this)
    if (scopes.get(hash!) === this) scopes.delete(hash!)
  }

  override endIfUnused(): void {
    super.endIfUnused()
    const { unused, options } = this.definition
    const isKept = this.run && !this.consumers.size && !litePage().resets
    if (!isKept || options.maxUnused === undefined) return
    for (const oldest of unused.add(this)) {
      // A call with no consumer is about to return this scope's view, which has to work.
      if (unused.size <= options.maxUnused || (oldest === this && !this.claimed)) break
      oldest.dispose(process.env.NODE_ENV !== 'production' && 'evicted')
    }
  }
}
