import { watch } from 'vue'
import { detachedScope } from '../vue/effect-scope'
import { isCached } from '../vue/keep-alive'
import { asRun, componentOf } from './holders'
import { trackChanges } from './notify'
import type { Holder, Scope } from './records'

/** Whether it is a component that <KeepAlive> has cached, or a run of a hidden scope. Reactive. */
export function isHidden(holder: Holder | undefined): boolean {
  const component = componentOf(holder)
  if (component) return isCached(component)
  const run = asRun(holder)
  return !!run && isScopeHidden(run.scope)
}

/** Whether it has consumers, and all are hidden. Reactive. */
export function isScopeHidden(scope: Scope): boolean {
  trackChanges(scope)
  for (const holder of scope.consumers.values()) if (!isHidden(holder)) return false
  return scope.consumers.size > 0
}

/** Whether it is hidden, or the run of a scope that waits in a navigation. Reactive. */
export function isAway(holder: Holder | undefined): boolean {
  if (isHidden(holder)) return true
  const scope = asRun(holder)?.scope
  return !!scope && scope.registry.extensions.some((it) => it.pauses?.(scope))
}

/** Calls back once a hidden holder has been shown and has rendered. Returns a stop function. */
export function whenShown(holder: Holder | undefined, callback: () => void): () => void {
  const options = { flush: 'post', once: true } as const
  return detachedScope().run(() => watch(() => isHidden(holder), callback, options))!
}
