// A <Transition> has no flag for "the old child is leaving", but renders a placeholder meanwhile.
import { Comment, Fragment, isVNode, type VNode } from 'vue'

/** The nodes that an out-in <Transition> will show once its old child has left. Else none. */
export function childrenToEnter({ props, component }: VNode): VNode[] {
  if (props?.mode !== 'out-in' || !component || !isBlank(component.subTree)) return []
  try {
    // It also renders a blank when it has nothing to show.
    return component.slots.default?.().filter((child) => !isBlank(child)) ?? []
  } catch {
    // Vue reports the error when it renders the slot itself.
    return []
  }
}

/** Whether it is a comment, or a fragment or <KeepAlive> with nothing else in it. */
function isBlank(vnode: unknown): boolean {
  if (!isVNode(vnode) || vnode.type === Comment) return true
  const isWrapper = vnode.type === Fragment || '__isKeepAlive' in Object(vnode.type)
  const { children } = vnode
  return isWrapper && (Array.isArray(children) ? children.every(isBlank) : !children)
}
