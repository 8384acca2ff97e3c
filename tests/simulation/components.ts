// Builds an app's components.
import {
  getCurrentInstance,
  h,
  KeepAlive,
  onBeforeUnmount,
  onMounted,
  onScopeDispose,
  shallowReactive,
  Suspense,
  Transition,
  watch,
  type VNode,
} from 'vue'
import { LabelBoundary } from 'vue-lifetimes'
import { RouterView } from 'vue-router'
import type { ComponentPlan, Use } from './apps'
import type { Taken } from './composables'
import type { Page } from './page'
import { usersIn } from './world'

const LEAVE_MS = 30

/** Under <Suspense> it awaits its async scopes. Elsewhere it shows each as it comes. */
export function componentFor(page: Page, name: string, plan: ComponentPlan, suspends = false) {
  const { child } = plan
  const Child = child && componentFor(page, `${name}'s child`, { ...child, child: null }, suspends)
  const lists = page.orders?.listsIn(name, suspends) ?? []

  // A module's or a store's view, and a scope without the label, are not the page's own.
  const writesLate = ({ handle, through }: Use) =>
    page.plan.hasBoundary && through === 'call' && page.plan.handles[handle].labelled

  function setup() {
    const consumer = { instance: getCurrentInstance()! }
    const views = shallowReactive<Taken[]>([])
    const ownViews: Taken[] = []
    const waits: Promise<unknown>[] = []
    const keep = (use: Use, taken: Taken) => {
      views.push(taken)
      if (writesLate(use)) ownViews.push(taken)
    }
    for (const use of plan.uses) {
      const taken = page.attempt(() => page.handles.take(use, name, consumer))
      if (taken instanceof Promise) waits.push(taken.then((it) => it && keep(use, it)))
      else if (taken) {
        keep(use, taken)
        const { typed } = taken()
        if (typed)
          watch(typed, () =>
            page.log(`${name} hears of a change in the shallowRef of use${use.handle}`),
          )
      }
    }
    const shown = { name, text: '' }
    let lastTyped: string | undefined
    function type(text: string) {
      lastTyped = text
      views.forEach((taken) => taken().type?.(text))
    }
    // It saves what was typed as it leaves, and again when the server has answered.
    const save = () => page.attempt(() => ownViews.forEach((taken) => taken().type?.(lastTyped!)))
    onBeforeUnmount(() => {
      if (!lastTyped || !ownViews.length) return
      save()
      page.world.delay(`the answer to ${name}'s save`).then(save)
    })
    onMounted(() => {
      if (!consumer.instance.scope.active) return
      page.ledger.screen.add(shown)
      page.inputs.add(type)
    })
    onScopeDispose(() => {
      page.ledger.screen.delete(shown)
      page.inputs.delete(type)
    })

    function render() {
      const text = views.map((taken) => page.handles.read(taken)).join(' | ')
      if (text !== shown.text) page.log(`${name} shows "${text}"`)
      shown.text = text
      const conditions = {
        always: () => true,
        open: () => page.isOpen.value,
        'signed in': () => usersIn(text).length > 0,
      }
      const shownChild = child && conditions[child.when]() ? h(Child!) : null
      return h('div', [text, shownChild, ...lists.map((List) => h(List))])
    }
    return suspends && waits.length ? Promise.all(waits).then(() => render) : render
  }
  return { name, setup }
}

export function rootFor(page: Page) {
  const { header, keepAlive, suspense, transition, sidebar, emptyTransition } = page.plan
  const Header = componentFor(page, 'the header', header)
  const transitionProps = {
    css: false,
    mode: transition === 'out-in' ? transition : undefined,
    onLeave: (_: Element, done: () => void) => void setTimeout(() => page.attempt(done), LEAVE_MS),
  }

  // Nested as in Vue Router's guide.
  function wrap({ Component }: { Component?: VNode }) {
    if (!Component) return null
    const suspended = () =>
      suspense ? h(Suspense, null, { default: () => h(Component) }) : h(Component)
    const cached = () => (keepAlive ? h(KeepAlive, { max: 2 }, [suspended()]) : suspended())
    return transition === 'none' ? cached() : h(Transition, transitionProps, cached)
  }

  const Layout = {
    render: () => [
      h(Header),
      // Alone in its element: Vue's out-in <Suspense> throws if its next sibling is replaced.
      h('main', h(RouterView, null, wrap)),
      sidebar ? h(RouterView, { name: 'side' }) : null,
      emptyTransition ? h(Transition, { mode: 'out-in' }, () => null) : null,
    ],
  }
  const Bounded = () => h(LabelBoundary, { label: 'session' }, () => h(Layout))
  return page.plan.hasBoundary ? Bounded : Layout
}
