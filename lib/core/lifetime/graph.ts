import { context } from './context'
import { fail } from './errors'
import { asRun } from './holders'
import type { Scope } from './records'

/** The scopes whose runs hold this one. */
export const dependentsOf = (scope: Scope): Scope[] =>
  [...scope.consumers.values()].flatMap((holder) => asRun(holder)?.scope ?? [])

/**
 * Keeps each scope deeper than those it holds, so that a usual hold costs one comparison.
 * Returns `false` if `dependency` already holds `dependent`, however indirectly.
 */
export function placeAbove(
  dependent: Scope,
  dependency: Scope,
  depth = dependency.depth + 1,
): boolean {
  if (dependent.depth >= depth) return true
  const fits =
    dependent !== dependency &&
    dependentsOf(dependent).every((next) => placeAbove(next, dependency, depth + 1))
  if (fits) dependent.depth = depth
  return fits
}

/** Throws for a scope that is called while it starts, or by a `dependent` that it holds. */
export function failCycle(scope: Scope, dependent?: Scope): never {
  fail(
    scope.blueprint.name,
    process.env.NODE_ENV !== 'production' ? describeCycle(scope, dependent) : 'cycle',
    process.env.NODE_ENV !== 'production' &&
      'Move what they share into a third handle, or make one of the calls inside a function that the composable returns.',
  )
}

function describeCycle(scope: Scope, dependent: Scope | undefined): string {
  const path = dependent ? holdsFrom(scope, dependent)! : startsFrom(scope)
  return path.length > 1
    ? 'cycle ' + [...path, scope].map((it) => it.blueprint.name ?? 'anonymous').join(' -> ')
    : 'called again while it starts, in a cycle through a Pinia store or other code that it uses'
}

/** The scopes whose composables are executing, from this one inwards. */
function startsFrom(scope: Scope): Scope[] {
  const starting = new Set(context.frames.map((frame) => frame.run?.scope))
  const path = [...starting].filter((it): it is Scope => it?.state === 'starting')
  return path.slice(path.indexOf(scope))
}

/** A chain of scopes that each hold the next. */
function holdsFrom(first: Scope, last: Scope): Scope[] | undefined {
  if (first === last) return [first]
  for (const holder of dependentsOf(last)) {
    const path = holdsFrom(first, holder)
    if (path) return [...path, last]
  }
}
