import { context } from './context'
import { fail } from './errors'
import { asRun } from './holders'
import type { Scope } from './records'

/** The scopes whose runs hold this one. */
export const dependentsOf = (scope: Scope): Scope[] =>
  [...scope.consumers.values()].flatMap((holder) => asRun(holder)?.scope ?? [])

/** The given scopes and all that depend on them, each after its own dependents. */
export function dependentsFirst(scopes: Scope[]): Scope[] {
  const order = new Set<Scope>()
  const visit = (scope: Scope): void => {
    if (order.has(scope)) return
    dependentsOf(scope).forEach(visit)
    order.add(scope)
  }
  scopes.forEach(visit)
  return [...order]
}

/**
 * Keeps each scope deeper than those it holds, and throws if `dependency` already holds
 * `dependent`, however indirectly: neither would ever end. A hold that fits costs one comparison.
 */
export function placeAbove(dependent: Scope, dependency: Scope): void {
  const path: Scope[] = []
  const raise = (scope: Scope, depth: number): void => {
    if (scope.depth >= depth) return
    path.push(scope)
    if (scope === dependency) failCycle(path.reverse())
    for (const next of dependentsOf(scope)) raise(next, depth + 1)
    path.pop()
    scope.depth = depth
  }
  raise(dependent, dependency.depth + 1)
}

/** Throws for a call of a scope whose composable is executing further out. */
export function failReentry(scope: Scope): never {
  const starting = new Set(context.frames.map((frame) => frame.run?.scope))
  const path = [...starting].filter((it): it is Scope => it?.state === 'starting')
  failCycle(path.slice(path.indexOf(scope)))
}

/** Throws for a path whose last scope is about to use its first. */
function failCycle(path: Scope[]): never {
  const names = [...path, path[0]!].map((scope) => scope.blueprint.name ?? 'anonymous')
  fail(
    names[0],
    path.length > 1
      ? 'cycle ' + names.join(' -> ')
      : 'called again while it starts, in a cycle through a Pinia store or other code that it uses',
    process.env.NODE_ENV !== 'production' &&
      'Move what they share into a third handle, or make one of the calls inside a function.',
  )
}
