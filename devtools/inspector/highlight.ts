import { isVNode, type VNode } from 'vue'
import type { ScopeInfo } from '../../lib/index'

/** Devtools' own highlighter marks one component at a time. An animation leaves nothing behind. */
export function highlight(scopes: ScopeInfo[]): void {
  const marked = { outline: '3px solid #f59e0b', outlineOffset: '2px' }
  for (const { instance } of scopes.flatMap((scope) => scope.consumers)) {
    for (const element of rootElements(instance?.subTree)) element.animate([marked, marked], 2500)
  }
}

function rootElements(vnode: VNode | null | undefined): Element[] {
  if (!vnode) return []
  const inner = vnode.component?.subTree ?? vnode.suspense?.activeBranch
  if (inner) return rootElements(inner)
  if (vnode.el instanceof Element) return [vnode.el]
  return Array.isArray(vnode.children) ? vnode.children.filter(isVNode).flatMap(rootElements) : []
}
