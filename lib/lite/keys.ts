// Each key has a definition of its own, so the rest of lite treats its scope like any other.
import { copyKey, hashKey } from '../core/view/key'
import { checkKey } from './checks'
import { Scope, type Definition } from './scope'

/** The scopes of one keyed handle. */
export interface Keys {
  /** By their keys' hashes. */
  readonly scopes: Map<string, Scope>
  hashOf(key: unknown): string
  /** The key's scope, for a caller that is about to hold it. It may have yet to start. */
  scopeFor(key: unknown): Scope
}

export function createKeys(family: Definition): Keys {
  const { maxUnused = Infinity } = family.options
  const scopes = new Map<string, Scope>()
  /** The scopes that stay without a consumer, longest unused first. */
  const unused = new Set<Scope>()

  family.onUnused = (scope) => {
    for (const oldest of unused.add(scope)) {
      // A call with no consumer is about to return this scope's view, which has to work.
      if (unused.size <= maxUnused || (oldest === scope && !scope.claimed)) break
      oldest.dispose(process.env.NODE_ENV !== 'production' && 'evicted')
    }
  }
  family.onDispose = (scope) => {
    unused.delete(scope)
    scopes.delete(scope.definition.hash!)
  }

  function hashOf(key: unknown): string {
    if (process.env.NODE_ENV !== 'production') checkKey(family, key)
    return hashKey(key)
  }

  function scopeFor(key: unknown): Scope {
    const hash = hashOf(key)
    let scope = scopes.get(hash)
    if (scope) unused.delete(scope)
    else {
      // The composable gets a copy of its own too.
      const definition = { ...family, family, hash, key: copyKey(key) }
      scopes.set(hash, (scope = new Scope(definition, [copyKey(key)])))
    }
    return scope
  }

  return { scopes, hashOf, scopeFor }
}
