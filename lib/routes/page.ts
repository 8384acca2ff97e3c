import { Comment, type App, type ComponentInternalInstance, type VNode } from 'vue'
import { isAppMounted } from '../vue/app'
import { someVNode } from '../vue/tree'
import type { BridgedRouter } from './navigations'

/** Whether the current route's page has yet to mount, and something is about to mount it. */
export function isPageComing(
  app: App,
  root: ComponentInternalInstance | undefined,
  router: BridgedRouter,
): boolean {
  if (!isAppMounted(app)) return true
  const pages = router.currentRoute.value.matched.flatMap(({ components, instances }) =>
    Object.entries(components ?? {}).map(([name, type]) => ({ type, instance: instances[name] })),
  )
  // Also true of a route whose <RouterView> is not rendered, so it is no reason to wait by itself.
  const isMissing = pages.some((page) => !page.instance)
  const isPage = (vnode: VNode): boolean => pages.some((page) => page.type === vnode.type)
  return someVNode(root?.subTree, (vnode) => {
    const pending = vnode.suspense?.pendingBranch
    if (pending) return isMissing || someVNode(pending, isPage)
    return isMissing && isBetweenChildren(vnode)
  })
}

/** An out-in <Transition> renders a comment, or an empty <KeepAlive>, while its old child leaves. */
function isBetweenChildren({ props, component }: VNode): boolean {
  if (props?.mode !== 'out-in') return false
  let shown = component?.subTree
  while (shown?.component) shown = shown.component.subTree
  return shown?.type === Comment
}
