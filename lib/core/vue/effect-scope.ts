// An effect scope hides its parent, its children and its cleanups.
import { EffectScope, getCurrentScope, onScopeDispose } from 'vue'

/** In Vue 3.6 a scope is linked to its parent and its children as an effect is to its refs. */
interface Link {
  dep: Effects
  sub: Effects
  nextDep?: Link
  prevDep?: Link
}

/** An effect scope, or a watcher in one. */
export interface Effects {
  cleanups?: (() => unknown)[]
  // Vue 3.5
  detached?: boolean
  parent?: Effects
  effects?: Effects[]
  scopes?: Effects[]
  onStop?: () => void
  // Vue 3.6
  deps?: Link
  depsTail?: Link
  subs?: Link
}

/** A scope without a parent. Vue 3.5.0 gives one even to a detached scope, which pins it. */
export function detachedScope(): EffectScope {
  const scope = new EffectScope(true)
  ;(scope as Effects).parent = undefined
  return scope
}

/** `onScopeDispose` for a scope that need not be the current one. It must be active. */
export function onStop(scope: EffectScope, cleanup: () => void): void {
  // Vue 3.6 keeps the cleanups of a stopped scope, so an unmounted component would pin what it used.
  let pending: (() => void) | undefined = cleanup
  function runAndForget(): void {
    const task = pending
    pending = undefined
    task?.()
  }
  if (scope === getCurrentScope()) onScopeDispose(runAndForget)
  else scope.run(() => onScopeDispose(runAndForget))
}

/** Whether `scope` is `root`, or stops with it. */
export function isWithin(scope: EffectScope | undefined, root: EffectScope): boolean {
  let at = scope as Effects | undefined
  while (at && at !== (root as Effects)) at = at.detached ? undefined : (at.parent ?? at.subs?.sub)
  return !!at
}

/** Passes each cleanup in a scope tree through `guard`: in `stop()`, one throw skips the rest. */
export function guardCleanups(scope: object, guard: (cleanup: () => unknown) => void): void {
  const { cleanups, effects, scopes, deps } = scope as Effects
  if (!cleanups) return
  const guarded = (cleanup: () => unknown) => () => guard(cleanup)
  for (const effect of effects ?? []) if (effect.onStop) effect.onStop = guarded(effect.onStop)
  cleanups.forEach((cleanup, index) => (cleanups[index] = guarded(cleanup)))
  scopes?.forEach((child) => guardCleanups(child, guard))
  for (let link = deps; link; link = link.nextDep) guardCleanups(link.dep, guard)
}

/** Whether it holds no watcher, child or cleanup. */
export function isEmptyScope(scope: EffectScope): boolean {
  const { cleanups, effects, scopes, deps } = scope as Effects
  return !(cleanups!.length || effects?.length || scopes || deps)
}

/**
 * Holds the data that must exist once for each copy of Vue on the page. It is one of Vue's classes,
 * and so the same object for every copy of this package that runs on that Vue.
 */
export const perVue = EffectScope as unknown as Record<symbol, unknown>
