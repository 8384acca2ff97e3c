import { batch } from '../lifetime/batch'
import { applyRulesAndNotify, endUnused } from '../lifetime/dispose'
import type { DisposeReason, RegistryState, Scope } from '../lifetime/records'
import { isUnderWay } from '../lifetime/state'
import type { Extension } from './extension'

/** Adds an extension to a registry until the returned function is called. */
export function extend(registry: RegistryState, extension: Extension): () => void {
  // New lists, because the old one may be in the middle of a loop.
  registry.extensions = [...registry.extensions, extension]
  return () => {
    registry.extensions = registry.extensions.filter((other) => other !== extension)
  }
}

/** Nobody can come back to a private scope, and a failed one has no state to keep. */
const isWorthKeeping = (scope: Scope): boolean => isUnderWay(scope) && !scope.subtree

/**
 * Lets no scope that `applies` to end for want of consumers, until the returned function is
 * called. That ends the scopes which nobody has taken in the meantime.
 */
export function keepUnused(registry: RegistryState, applies = isWorthKeeping): () => void {
  const due = new Map<Scope, DisposeReason>()
  const remove = extend(registry, {
    name: 'keep unused',
    keeps(scope, reason) {
      if (!applies(scope)) return false
      due.set(scope, reason)
      return true
    },
    onChange(scope) {
      if (scope.consumers.size) due.delete(scope)
    },
  })
  return () => {
    remove()
    batch(() => {
      for (const [scope, reason] of due) {
        if (reason === 'timeout') endUnused(scope, reason)
        else applyRulesAndNotify(scope)
      }
    })
    due.clear()
  }
}
