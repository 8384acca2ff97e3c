// A labelled handle whose key is the user's name, and the components that list its orders.
// Its server answers for any name, so a run of the old user's key brings that user back.
import { defineStore } from 'pinia'
import {
  computed,
  getCurrentInstance,
  h,
  onMounted,
  onScopeDispose,
  ref,
  shallowRef,
  watch,
  type Component,
  type ComponentInternalInstance,
  type Ref,
} from 'vue'
import { pauseWhenHidden } from 'vue-lifetimes'
import type { ListPlan, OrdersPlan } from './apps'
import type { Taken } from './composables'
import { entryOf } from './entries'
import { DESTROY_AFTER } from './handles'
import type { Consumer } from './ledger'
import type { Page } from './page'
import { checkKey } from './promises'
import { GUEST, Refusal, usersIn } from './world'

type Result = { list: Ref<string> }
type Key = () => string

export interface List {
  name: string
  text: string
  instance: ComponentInternalInstance
  /** Its key, once it has a view to show. */
  key(): string | undefined
}

export const ordersOf = (key: string) => `orders of ${key}`

export class Orders {
  readonly lists = new Set<List>()
  /** The keys whose run has not ended. */
  readonly live = new Set<string>()
  /** The keys whose last run failed. */
  readonly failed = new Set<string>()
  /** The keys that must not run again. Until `meanwhile` is over, the old page may ask for its own. */
  readonly barred = new Set<string>()
  private readonly use: (key: string | Key) => Result | Promise<Result>
  private readonly liteHandles: { dispose(): void }[] = []

  constructor(
    private readonly page: Page,
    private readonly plan: OrdersPlan,
  ) {
    const lifetimes = { auto: {}, kept: { maxUnused: 5 }, timed: { destroyAfter: DESTROY_AFTER } }
    const options = { name: 'useOrders', labels: ['session'], ...lifetimes[plan.lifetime] }
    const use = entryOf(plan.lite).defineKeyed((key: string) => this.run(key), options)
    this.use = use
    if (plan.lite) this.liteHandles.push(use)
  }

  /** Lite's kept and unclaimed scopes outlive their app. */
  close() {
    this.liteHandles.forEach((handle) => handle.dispose())
  }

  /** `clearLabel` goes on some microtasks after `meanwhile`. It ends this run at that very time. */
  awaitEndOfMeanwhile(user: string) {
    const end = () => this.barred.add(user)
    const { defineShared } = entryOf(this.page.plan.isLite)
    const useMarker = defineShared(() => onScopeDispose(end), { labels: ['session'] })
    if (this.page.plan.isLite) this.liteHandles.push(useMarker)
    this.page.registry.run(useMarker)
  }

  /** The lists that are children of the named component. */
  listsIn(parent: string, suspends: boolean): Component[] {
    return this.plan.lists.flatMap((list, index) =>
      list.parent === parent ? this.componentFor(`list${index}`, list, suspends) : [],
    )
  }

  private run(key: string) {
    const { page, plan } = this
    let hasEnded = false
    page.log(`useOrders(${key}) starts`)
    checkKey(page, key)
    this.live.add(key)
    this.failed.delete(key)
    onScopeDispose(() => {
      hasEnded = true
      this.live.delete(key)
      page.log(`useOrders(${key}) ends`)
    })
    const result = { list: ref(ordersOf(key)) }
    if (!plan.isAsync) return result
    return page.world.delay(`the orders of ${key}`).then(() => {
      if (key !== GUEST || !plan.failsForGuests) return result
      if (!hasEnded) this.failed.add(key)
      throw new Refusal('401')
    })
  }

  /** Computes the user's name from one of the app's labelled handles. */
  private keyFor({ user }: ListPlan, who: string, consumer: Consumer): Key {
    const { page } = this
    const session = shallowRef<Taken>()
    const taken = page.attempt(() => page.handles.take(user, who, consumer))
    if (taken instanceof Promise) taken.then((it) => (session.value = it))
    else session.value = taken
    return () => usersIn(session.value && page.handles.read(session.value))[0] ?? GUEST
  }

  /** Calls the handle as the plan says. Gives the key, and a function that gives the view. */
  private follow(name: string, plan: ListPlan, key: () => Key) {
    const { use, page } = this
    const byGetter = (key: Key) => {
      const view = use(key)
      return { key, view: () => view }
    }
    if (plan.form === 'store') {
      return defineStore(name, () => byGetter(this.keyFor(plan, name, {})))(page.pinia)
    }
    if (plan.form === 'scope') {
      const options = this.plan.lite ? {} : { plugins: [pauseWhenHidden] }
      return entryOf(this.plan.lite).defineShared(() => byGetter(key()), options)()
    }
    const user = key()
    if (plan.form === 'template') return { key: user, view: () => use(user()) }
    if (plan.form === 'computed') {
      const view = computed(() => use(user()))
      return { key: user, view: () => view.value }
    }
    if (plan.form === 'callback') {
      const view = shallowRef()
      watch(user, (it) => (view.value = use(it)), { immediate: true })
      return { key: user, view: () => view.value, latest: view }
    }
    return byGetter(user)
  }

  private componentFor(name: string, plan: ListPlan, suspends: boolean): Component {
    const { page } = this
    const keyOf = (instance: ComponentInternalInstance) => this.keyFor(plan, name, { instance })

    const setup = (props: { user?: string }) => {
      const instance = getCurrentInstance()!
      const { key, view, latest } = this.follow(name, plan, () =>
        plan.form === 'prop' ? () => props.user! : keyOf(instance),
      )
      const awaited = shallowRef<Result>()
      async function take(next: ReturnType<typeof view>) {
        const result = await next
        if (next === view()) awaited.value = result
      }
      const wait = this.plan.isAsync && page.attempt(() => take(view()))
      // A callback gets another view for each key.
      if (wait && latest) watch(latest, (next) => page.attempt(() => take(next)))
      const result = () => (wait ? awaited.value : (view() as Result))
      const list: List = { name, text: '', instance, key: () => result() && key() }
      onMounted(() => instance.scope.active && [page.ledger.screen.add(list), this.lists.add(list)])
      onScopeDispose(() => [page.ledger.screen.delete(list), this.lists.delete(list)])

      const read = () => result()?.list.value ?? ''
      const derived = computed(read)
      function render() {
        const text = plan.rendersComputed ? derived.value : read()
        if (text !== list.text) page.log(`${name} shows "${text}"`)
        return h('p', (list.text = text))
      }
      return suspends && wait ? wait.then(() => render) : render
    }

    const List = { name, props: ['user'], setup }
    if (plan.form !== 'prop') return List
    return {
      setup() {
        const user = keyOf(getCurrentInstance()!)
        // In an element, because Vue does not update a parent whose root is still suspended.
        return () => h('div', h(List, { user: user() }))
      },
    }
  }
}
