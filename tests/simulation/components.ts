// Builds an app's components.
import {
  getCurrentInstance,
  h,
  KeepAlive,
  onMounted,
  onScopeDispose,
  shallowReactive,
  Suspense,
  Transition,
  watch,
  type VNode,
} from 'vue'
import { RouterView } from 'vue-router'
import type { ComponentPlan } from './apps'
import type { Taken } from './composables'
import type { Page } from './page'
import { usersIn } from './world'

const LEAVE_MS = 30

/** Under <Suspense> it awaits its async scopes. Elsewhere it shows each as it comes. */
export function componentFor(page: Page, name: string, plan: ComponentPlan, suspends = false) {
  const { child } = plan
  const Child = child && componentFor(page, `${name}'s child`, { ...child, child: null }, suspends)
  const lists = page.orders?.listsIn(name, suspends) ?? []

  function setup() {
    const consumer = { instance: getCurrentInstance()! }
    const views = shallowReactive<Taken[]>([])
    const waits: Promise<unknown>[] = []
    for (const use of plan.uses) {
      const taken = page.attempt(() => page.handles.take(use, name, consumer))
      if (taken instanceof Promise) waits.push(taken.then((it) => it && views.push(it)))
      else if (taken) {
        views.push(taken)
        const { typed } = taken()
        if (typed)
          watch(typed, () =>
            page.log(`${name} hears of a change in the shallowRef of use${use.handle}`),
          )
      }
    }
    const shown = { name, text: '' }
    const type = (text: string) => views.forEach((taken) => taken().type?.(text))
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

  return {
    render: () => [
      h(Header),
      // Alone in its element: Vue's out-in <Suspense> throws if its next sibling is replaced.
      h('main', h(RouterView, null, wrap)),
      sidebar ? h(RouterView, { name: 'side' }) : null,
      emptyTransition ? h(Transition, { mode: 'out-in' }, () => null) : null,
    ],
  }
}
