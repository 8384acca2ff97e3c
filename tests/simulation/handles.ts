// Defines an app's handles, and reaches them by a call, through a Pinia store or through a module.
import { defineStore } from 'pinia'
import { onScopeDispose, watch } from 'vue'
import * as full from 'vue-lifetimes'
import { isAsync, isKeyed, type Use } from './apps'
import { composableFor, type Result, type Taken } from './composables'
import { entryOf } from './entries'
import { claim, isLive, type Consumer, type Hold, type Slot } from './ledger'
import type { Page } from './page'
import { checkAwaited } from './promises'

export const DESTROY_AFTER = 100

type Handle = full.Handle<Result, [unknown?]>
/** A guard and a click handler are no consumers. */
type Caller = Consumer | 'guard' | 'click'

export class Handles {
  readonly all: Handle[]
  /** The argument of each call that is on the stack. */
  readonly offered: (string | undefined)[] = []
  private readonly stores = new Map<number, () => { view(): Result | undefined }>()
  private readonly modules = new Map<number, Result | undefined>()
  private readonly leases: (() => void)[] = []
  private readonly files

  constructor(private readonly page: Page) {
    this.all = page.plan.handles.map((_, index) => this.define(index))
    this.files = this.all.map((handle, index) => {
      const hot = { data: {}, invalidate() {} }
      const isHot = !page.plan.handles[index].lite
      return isHot ? { hot, accept: full.acceptHMRUpdate(handle, hot) } : undefined
    })
  }

  /** Calls a handle as `use` says. Gives a promise for an async one. */
  take(use: Use, who: string, caller: Caller): Taken | Promise<Taken> {
    const { ledger, plan } = this.page
    const view = ledger.byApp(() => {
      if (use.through === 'module') return this.modules.get(use.handle)
      if (use.through === 'store') return this.store(use.handle).view()
      return this.call(use, caller)
    })
    if (!isAsync(plan.handles[use.handle])) return this.unpack(use, view)
    // A result that was there before the logout arrives within the tick, as a plain read would.
    let isAtOnce = true
    const strangers = ledger.strangers.size
    setImmediate(() => (isAtOnce = false))
    const isFromBefore = () => isAtOnce && ledger.strangers.size > strangers
    const awaited = Promise.resolve(view).then((result) => {
      const own = ledger.byApp(() => result!.own?.value)
      if (!hasLeft() && !isFromBefore())
        checkAwaited(this.page, who, ledger.slot(use.handle, use.key), own)
      return this.unpack(use, result)
    })
    let isOver = false
    const hasLeft = () => isOver
    if (typeof caller === 'object') onScopeDispose(() => (isOver = true))
    // The caller may throw before it gets to its `await`.
    awaited.catch(() => {})
    return awaited
  }

  read(taken: Taken): string {
    return this.page.ledger.byApp(() => taken().shown?.value ?? '')
  }

  /** Does what a module's top level would. It needs a lease on a scope that is not kept. */
  importModule(handle: number) {
    if (this.modules.has(handle)) return
    const { ledger, plan } = this.page
    const view = this.page.attempt(() => {
      if (plan.handles[handle].lifetime === 'kept') return this.all[handle]()
      const lease = this.all[handle].acquire()
      const hold = { consumer: {}, slot: ledger.slot(handle, '1') }
      ledger.holds.add(hold)
      this.leases.push(() => {
        ledger.holds.delete(hold)
        lease.release()
      })
      return lease.value
    })
    this.modules.set(handle, view)
  }

  /** The views that modules and stores keep. */
  keptViews(): [where: string, Taken][] {
    const modules = [...this.modules].map(([at, view]) => [`module ${at}`, () => view ?? {}])
    const stores = [...this.stores].map(([at, use]) => [`store ${at}`, () => use().view() ?? {}])
    return [...modules, ...stores] as never
  }

  hotReload(handle: number) {
    const file = this.files[handle]
    if (!file) return
    const { accept } = file
    file.accept = full.acceptHMRUpdate(this.define(handle), file.hot)
    accept({})
  }

  /** Lite's kept scopes outlive their app. */
  close() {
    this.leases.forEach((release) => release())
    const lites = this.all.filter((_, index) => this.page.plan.handles[index].lite)
    lites.reverse().forEach((handle) => handle.dispose())
  }

  private define(handle: number): Handle {
    const plan = this.page.plan.handles[handle]
    const options: full.SharedOptions = { name: `use${handle}` }
    if (plan.labelled) options.labels = ['session']
    if (plan.lifetime === 'kept') options.destroy = false
    if (plan.lifetime === 'timed') options.destroyAfter = DESTROY_AFTER
    if (plan.pauseWhenUnused) options.pauseWhenUnused = true
    if (plan.pauseWhenHidden) options.plugins = [full.pauseWhenHidden]
    const define = entryOf(plan.lite)[isKeyed(plan) ? 'defineKeyed' : 'defineShared']
    return define(composableFor(this.page, handle), options)
  }

  private call({ handle, key }: Pick<Use, 'handle' | 'key'>, caller: Caller): Result {
    const { ledger, router, world } = this.page
    const plan = this.page.plan.handles[handle]
    if (key === 'route') {
      const routeKey = () => (router.currentRoute.value.params.id as string) ?? '1'
      const view = this.all[handle](routeKey)
      const followed = () => ledger.byApp(() => view.key?.value)
      const hold = this.hold(caller as Consumer, ledger.slot(handle, followed()))
      hold.next = () => ledger.slot(handle, routeKey())
      watch(followed, (key) => key && claim(hold, ledger.slot(handle, key)))
      return view
    }
    const slot = ledger.slot(handle, key)
    if (typeof caller === 'string' && !isLive(slot) && !ledger.consumersOf(slot).length) {
      const isBridged = caller === 'guard' && this.page.plan.bridgeRoutes && !plan.lite
      slot[isBridged ? 'preloaded' : 'unclaimed'] = true
    }
    const args = isKeyed(plan) ? [key] : plan.kind === 'arguments' ? [world.user] : []
    this.offered[handle] = args[0]
    try {
      const view = this.all[handle](...(args as [string?]))
      if (typeof caller === 'object') this.hold(caller, slot)
      return view
    } finally {
      this.offered[handle] = undefined
    }
  }

  private hold(consumer: Consumer, slot: Slot): Hold {
    const hold = { consumer, slot }
    claim(hold, slot)
    this.page.ledger.holds.add(hold)
    onScopeDispose(() => this.page.ledger.holds.delete(hold))
    return hold
  }

  private store(handle: number) {
    if (!this.stores.has(handle)) {
      const useStore = defineStore(`store${handle}`, () => {
        const view = this.page.attempt(() => this.call({ handle, key: '1' }, {}))
        return { view: () => view }
      })
      this.stores.set(handle, () => useStore(this.page.pinia))
    }
    return this.stores.get(handle)!()
  }

  private unpack({ takes }: Use, view = {} as Result): Taken {
    return this.page.ledger.byApp(() => {
      if (view.Model) new view.Model()
      if (takes === 'view') return () => view
      const { shown, typed, type } = takes === 'spread' ? { ...view } : view
      return () => ({ shown, typed, type }) as Result
    })
  }
}
