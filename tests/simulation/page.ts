// One page in a browser: an app with its own registry, router and stores.
import { createPinia, disposePinia } from 'pinia'
import { createApp, ref, type App } from 'vue'
import { bridgeRoutes, createRegistry } from 'vue-lifetimes'
import type { RouteLocationRaw, Router } from 'vue-router'
import type { AppPlan, Use } from './apps'
import { rootFor } from './components'
import { entryOf } from './entries'
import { Handles } from './handles'
import type { Step } from './histories'
import { Ledger, type Logout } from './ledger'
import { Orders } from './orders'
import { checkOutcome, checkScreen } from './promises'
import { routerFor } from './routes'
import { GUEST, Refusal, type World } from './world'

function usesIn({ handles, header, pages, orders }: AppPlan): Use[] {
  const components = [header, ...pages.flatMap(({ main, side }) => [main, side])]
  const users = [...handles, ...components, ...components.map((it) => it?.child)]
  return [
    ...users.flatMap((it) => it?.uses ?? []),
    ...pages.flatMap((it) => it.guard ?? []),
    ...(orders?.lists.map((it) => it.user) ?? []),
  ]
}

export class Page {
  readonly registry = createRegistry()
  readonly pinia = createPinia()
  /** Every run watches it, so a run that misses a change is paused. */
  readonly pulse = ref(0)
  /** What the toggled `v-if`s read. */
  readonly isOpen = ref(true)
  /** Types into each mounted component. */
  readonly inputs = new Set<(text: string) => void>()
  readonly ledger: Ledger
  readonly handles: Handles
  readonly orders?: Orders
  readonly router: Router
  private readonly app: App
  private readonly root = document.createElement('div')

  constructor(
    readonly world: World,
    readonly plan: AppPlan,
  ) {
    this.ledger = new Ledger(plan.handles)
    this.handles = new Handles(this)
    this.orders = plan.orders && new Orders(this, plan.orders)
    this.router = routerFor(this)
    this.app = createApp(rootFor(this))
    this.app.config.errorHandler = (error) => world.caught(error)
  }

  open() {
    const { app, plan, router } = this
    app.use(this.registry).use(this.pinia).use(router)
    if (plan.bridgeRoutes) app.use(bridgeRoutes(router))
    const imported = usesIn(plan).filter((use) => use.through === 'module')
    for (const handle of imported.map((use) => use.handle).sort()) this.handles.importModule(handle)
    app.mount(this.root)
  }

  close() {
    this.app.unmount()
    disposePinia(this.pinia)
    this.orders?.close()
    this.handles.close()
  }

  /** Records what the page shows. */
  look() {
    if (this.ledger.hasRejected) return
    const text = this.root.innerHTML.replace(/<!--.*?-->/g, '')
    this.ledger.sights.push({ text, at: this.world.story.length })
  }

  /** Records something that the program itself can observe. */
  log(line: string) {
    this.ledger.trace.push(line)
    this.world.note(line)
  }

  /** Runs code of the app, and catches what it throws or rejects with. */
  attempt<T>(task: () => T): T | undefined {
    const caught = (error: unknown) => void this.world.caught(error)
    try {
      const result = this.ledger.byApp(task)
      return result instanceof Promise ? (result.catch(caught) as T) : result
    } catch (error) {
      return caught(error)
    }
  }

  /** Answers with the user whose cookie it was sent with. A 401 logs that user out. */
  async request(who: string, signal?: AbortSignal) {
    const { user, isExpired } = this.world
    await this.world.delay(`${isExpired ? 'a 401' : `${user}'s response`} for ${who}`, signal)
    if (!isExpired) return user
    if (this.world.user === user) this.logOut({ asksServer: false, leaves: 'meanwhile' })
    throw new Refusal('401')
  }

  navigate(to: RouteLocationRaw) {
    const name = `the navigation to ${this.router.resolve(to).path}`
    return this.follow(name, this.router.push(to))
  }

  logOut({ asksServer, leaves }: Pick<Step, 'asksServer' | 'leaves'>) {
    const { ledger, world } = this
    if (ledger.logout || world.user === GUEST) return
    const logout: Logout = (ledger.logout = { user: world.user, phase: 'meanwhile' })
    const markCleared = () => ledger.slots.forEach((slot) => (slot.cleared = slot.plan.labelled))

    const meanwhile = async () => {
      markCleared()
      // Until the server has answered, a new run may rightly learn the user's name from it.
      if (asksServer) await world.delay('the response to the logout')
      else ledger.strangers.add(logout.user)
      world.logOut()
      if (leaves === 'meanwhile') await this.navigate('/login')
      // The last word is the logout's, in the microtask before clearLabel goes on.
      ledger.strangers.add(logout.user)
      markCleared()
      this.orders?.awaitEndOfMeanwhile(logout.user)
      logout.phase = 'starting over'
      ledger.hasStartedOver = true
      world.note('meanwhile is over')
    }
    const settle = (phase: Logout['phase']) => {
      logout.phase = phase
      ledger.hasRejected ||= phase === 'rejected'
      ledger.logout = undefined
      ledger.gone.add(logout.user)
      world.note(`clearLabel has ${phase}`)
      checkOutcome(this, logout)
      if (phase === 'resolved') checkScreen(this)
    }

    if (leaves === 'first') this.navigate('/login')
    world.note('clearLabel is called')
    const { clearLabel } = entryOf(this.plan.isLite)
    const clearing = this.registry.run(() => clearLabel('session', meanwhile))
    clearing.then(
      () => settle('resolved'),
      () => settle('rejected'),
    )
    this.follow('the logout', clearing)
  }

  private async follow(name: string, promise: Promise<unknown>) {
    const entry = { name }
    this.ledger.unsettled.add(entry)
    await promise.catch((error) => this.world.caught(error))
    this.ledger.unsettled.delete(entry)
  }
}
