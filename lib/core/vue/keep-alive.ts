// `isDeactivated` and the hooks change only after a flush, when the page's watchers have already
// seen the next route. What a <KeepAlive> has last rendered tells at once.
import { shallowRef, triggerRef, type Ref, type VNode } from 'vue'
import type { Instance } from './instance'

interface KeepAliveContext {
  activate(...args: unknown[]): unknown
  deactivate(...args: unknown[]): unknown
  /** Ours: triggered whenever it shows or caches a child. */
  switched?: Ref
}

const isKeepAlive = (instance: Instance): boolean => '__isKeepAlive' in (instance.type ?? {})

export const isInKeepAlive = ({ parent }: Instance): boolean =>
  !!parent && (isKeepAlive(parent) || isInKeepAlive(parent))

/** Whether a <KeepAlive> has put it, or one of its ancestors, away. Reactive. */
export function isCached(instance: Instance): boolean {
  for (let child = instance; child.parent; child = child.parent) {
    const rendered = child.parent.subTree as (VNode & { ssContent?: VNode }) | undefined
    if (!rendered || !isKeepAlive(child.parent)) continue
    trackSwitches((child.parent as unknown as { ctx: KeepAliveContext }).ctx)
    // By type and key, because a vnode gets its component only when it is patched.
    const { type, key } = rendered.ssContent ?? rendered
    if (type !== child.vnode.type || key !== child.vnode.key) return true
  }
  return false
}

function trackSwitches(keepAlive: KeepAliveContext): void {
  if (!keepAlive.switched) {
    const switched = (keepAlive.switched = shallowRef())
    for (const name of ['activate', 'deactivate'] as const) {
      const original = keepAlive[name]
      keepAlive[name] = (...args) => {
        triggerRef(switched)
        return original(...args)
      }
    }
  }
  void keepAlive.switched.value
}
