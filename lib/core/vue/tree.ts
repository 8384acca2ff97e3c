// The rendered tree, and what a <Suspense> or a <Transition> in it is waiting to show.
import { Comment, Fragment, isVNode, type ComponentInternalInstance, type VNode } from 'vue'

/** What the component has last rendered. */
export const treeOf = (instance: ComponentInternalInstance | undefined): VNode | undefined =>
  instance?.subTree

/** For a <Suspense> that is waiting: the content that it has yet to show. */
export const pendingContentOf = ({ suspense }: VNode): VNode | null | undefined =>
  suspense?.pendingBranch

/**
 * If the node is a <Suspense> that is still hydrating, returns `true`, and calls back when it
 * resolves, before the `onMounted` hooks of its content.
 */
export function afterSuspenseHydrates({ suspense }: VNode, callback: () => void): boolean {
  const isPending = !!suspense?.pendingBranch && suspense.isHydrating
  if (isPending) suspense.effects.unshift(Object.assign(() => callback(), { id: -1 }))
  return isPending
}

/** Whether any rendered node passes the test, those that a <Suspense> has yet to show included. */
export function someVNode(vnode: unknown, test: (vnode: VNode) => boolean): boolean {
  if (!isVNode(vnode)) return false
  const { component, suspense, children } = vnode
  const inside = suspense
    ? [suspense.activeBranch, suspense.pendingBranch]
    : component
      ? [component.subTree]
      : children
  return test(vnode) || (Array.isArray(inside) && inside.some((it) => someVNode(it, test)))
}

/** The rendered nodes that pass the test. */
export function findVNodes(root: unknown, test: (vnode: VNode) => boolean): VNode[] {
  const found: VNode[] = []
  someVNode(root, (vnode) => {
    if (test(vnode)) found.push(vnode)
    return false
  })
  return found
}

/**
 * The nodes that an out-in <Transition> will show once its old child has left. Else none.
 * It has no flag for "the old child is leaving", but renders a placeholder meanwhile.
 */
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
