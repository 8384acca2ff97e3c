import type { App, ComponentInternalInstance, VNode } from 'vue'
import { isAppMounted } from '../../core/vue/app'
import {
  childrenToEnter,
  findVNodes,
  pendingContentOf,
  someVNode,
  treeOf,
} from '../../core/vue/tree'
import type { BridgedRouter } from './navigations'

/**
 * - `coming`: a <Suspense> or <Transition> is holding the page back.
 * - `possible`: the page is missing, and something that has yet to render may have its view.
 * - `settled`: the page has mounted, or nothing is about to mount it.
 */
export type PageState = 'coming' | 'possible' | 'settled'

/** A route record's components, by the name of their <RouterView>. */
type Views = Record<string, unknown>

/** How far the current route's page has come. */
export function pageState(
  app: App,
  root: ComponentInternalInstance | undefined,
  router: BridgedRouter,
): PageState {
  if (!isAppMounted(app)) return 'possible'
  const records = router.currentRoute.value.matched
    .map(({ components }) => components ?? {})
    .filter((views) => Object.keys(views).length)
  const tree = treeOf(root)
  if (isHeldBack(tree, records)) return 'coming'
  return mayGetView(tree, records) ? 'possible' : 'settled'
}

function isHeldBack(tree: VNode | undefined, records: Views[]): boolean {
  const hasPage = (root: unknown): boolean =>
    someVNode(root, (it) => records.some((views) => isPageOf(views, it)))
  const missingNames = records.flatMap((views) =>
    Object.keys(views).filter((name) => !someVNode(tree, (it) => it.type === views[name])),
  )
  const lacksPage = (vnode: VNode): boolean =>
    isRouterView(vnode) && missingNames.includes(vnode.props?.name ?? 'default') && !hasPage(vnode)

  return someVNode(tree, (vnode) => {
    if (hasPage(pendingContentOf(vnode))) return true
    if (childrenToEnter(vnode).some((child) => someVNode(child, lacksPage))) return true
    // The view's slot has wrapped the page in something that is not ready.
    return lacksPage(vnode) && someVNode(vnode, isUnfinished)
  })
}

/** Whether a record has no page yet, and something is unfinished where its view would be. */
function mayGetView(tree: VNode | undefined, records: Views[]): boolean {
  let parents = tree ? [tree] : []
  for (const views of records) {
    const pages = parents.flatMap((parent) => findVNodes(parent, (it) => isPageOf(views, it)))
    if (!pages.length) return parents.some((parent) => someVNode(parent, isUnfinished))
    parents = pages
  }
  return false
}

const isPageOf = (views: Views, { type }: VNode): boolean => Object.values(views).includes(type)

const isRouterView = ({ type }: VNode): boolean => (type as { name?: string }).name === 'RouterView'

const isUnfinished = (vnode: VNode): boolean =>
  !!pendingContentOf(vnode) || childrenToEnter(vnode).length > 0
