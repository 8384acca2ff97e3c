import { isVNode, type VNode } from 'vue'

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
