// Plays a history on the tabs of one browser.
import { clearLabel, resetAll, resetLabel } from 'vue-lifetimes'
import { Browser, LANES, Tab, type Lane } from '../../support/tabs'
import type { World } from '../world'
import { Ledger, type Logout } from './ledger'
import { hasCascade, type Plan, type Step } from './plans'
import { Shop } from './shop'

/** To a tab that is awake, everything comes within this time. */
const MAX_LAG_MS = 1000

export class Driver {
  private readonly browser = new Browser()
  private readonly ledger: Ledger
  private readonly shops: Shop[] = []
  private readonly names = new Map<Tab, string>()
  /** The `clearLabel` that is waiting for the server. */
  private waiting?: { shop: Shop; logout: Logout; answer(): void }
  private due?: [Tab, Lane]

  constructor(
    private readonly world: World,
    private readonly plan: Plan,
  ) {
    const { browser } = this
    this.ledger = new Ledger(world, browser, hasCascade(plan) ? 'cart' : undefined)
    browser.onQueued = (tab, lane) => this.schedule(tab, lane)
    browser.onChange = (...change) =>
      this.ledger.checkChange(this.names.get(browser.current)!, ...change)
    browser.onError = (error) => String(error).includes('is full') || world.caught(error)
  }

  async play(history: Step[]) {
    const { browser, shops, world } = this
    try {
      while (shops.length < this.plan.tabs) shops.push(await this.open(`tab ${shops.length + 1}`))
      await browser.deliver()
      for (const step of history) {
        browser.now += 5
        await this.take(step, shops[step.tab % shops.length])
      }
      await this.comeToRest()
    } catch (error) {
      world.fault(`The history broke off: ${(error as Error).stack}`)
    } finally {
      browser.close()
    }
  }

  private async comeToRest() {
    const { browser, shops, world } = this
    world.tell('Every tab wakes, everything comes, and every tab gets the focus.')
    browser.quota = Infinity
    for (const { tab } of shops) tab.isFrozen = tab.isDeaf = false
    await this.answer()
    await browser.deliver()
    for (const { tab } of shops) await tab.fire('focus')
    for (const shop of shops) await this.writeLate(shop)
    await browser.settle()
    world.tell('A new tab opens, with the notes.')
    const newcomer = await this.open('the new tab')
    await newcomer.tab.run(() => newcomer.toggle('notes'))
    await browser.settle()
    if (!this.plan.followTabs) this.ledger.excuseCascade()
    this.ledger.checkAtRest(shops, newcomer)
  }

  private async open(name: string, session?: Tab['session']) {
    const tab = new Tab(this.browser, session)
    const shop = new Shop(name, tab, this.plan, (...got) => this.ledger.checkValue(...got))
    this.names.set(tab, name)
    await shop.open()
    return shop
  }

  private schedule(tab: Tab, lane: Lane) {
    this.world.scheduler.schedule(Promise.resolve(), lane).then(() => (this.due = [tab, lane]))
  }

  /** The scheduler chooses which tab gets the next thing from which lane. */
  private async deliver(count: number) {
    const { scheduler } = this.world
    while (count && scheduler.count()) {
      await scheduler.waitNext(1)
      const [tab, lane] = this.due!
      const [next] = tab.lanes[lane]
      if (!next || !this.browser.awake.includes(tab)) continue
      const what = { localStorage: `the change of ${next.key}`, messages: 'a message' }[lane]
      this.world.note(`${this.names.get(tab)} gets ${what ?? 'an answer from the storage'}`)
      await tab.receive(lane)
      count--
    }
  }

  private async take(step: Step, shop: Shop) {
    const { browser, world } = this
    const { tab, name } = shop
    const tell = (what: string) => world.tell(`In ${name}, ${what}.`)
    if (tab.isFrozen && ['freeze', 'focus'].includes(step.does)) return this.thaw(shop, step)
    switch (step.does) {
      case 'deliver':
        return this.deliver(step.count)
      case 'deliver all':
        return this.deliver(1000)
      case 'wait':
        world.tell(`${step.ms} ms pass${step.ms > MAX_LAG_MS ? ', and everything comes' : ''}.`)
        return step.ms > MAX_LAG_MS ? browser.pass(step.ms) : browser.wait(step.ms)
      case 'answer':
        return this.answer()
      case 'toggle full':
        // A limit: the room for a logout's record is reserved at the first write.
        if (browser.quota === Infinity && browser.local.get('vue-lifetimes:reserve')) browser.fill()
        else browser.quota = Infinity
        return world.tell(`localStorage ${browser.quota === Infinity ? 'has room' : 'is full'}.`)
    }
    if (tab.isFrozen) return
    switch (step.does) {
      case 'type':
        return this.type(shop, step)
      case 'log out':
      case 'reset':
        return this.logOut(shop, step)
      case 'reload':
        return this.reload(shop)
      case 'toggle notes':
        tell(`the notes ${shop.held.has('notes') ? 'close' : 'open'}`)
        return tab.run(() => shop.toggle('notes'))
      case 'freeze':
        tab.isFrozen = true
        return tell('everything freezes')
      case 'toggle deafness':
        tab.isDeaf = !tab.isDeaf
        return tell(`messages and events ${tab.isDeaf ? 'get lost' : 'come again'}`)
      case 'focus':
        tell('the window gets the focus')
        await tab.fire('focus')
        return this.writeLate(shop)
    }
  }

  private async writeLate({ tab, name, lateWrites }: Shop) {
    if (!lateWrites.length) return
    this.world.tell(`In ${name}, the pages that have gone write once more.`)
    await tab.run(() => lateWrites.splice(0).forEach((write) => write()))
  }

  /** After a `confirm()`, no event says that time has passed. */
  private async thaw({ tab, name }: Shop, { flag: isSilent }: Step) {
    this.world.tell(`In ${name}, ${isSilent ? 'a dialog closes' : 'the page resumes'}.`)
    tab.isFrozen = false
    for (const lane of LANES) tab.lanes[lane].forEach(() => this.schedule(tab, lane))
    if (!isSilent) await tab.fire('resume')
  }

  private async type(shop: Shop, { key }: Step) {
    const { ledger, browser } = this
    const { tab } = shop
    const last = ledger.logouts.at(-1)
    const isInformed = !last || ledger.hasReached(tab, last)
    // With some news but not all, it is open whose data this would be.
    if (!isInformed && tab.heardOf >= last.at) return
    if (isInformed) await tab.fire('focus')
    // A run that goes on after a reset shows its defaults once the storage has answered.
    if (last && !this.plan.isSynced) await tab.receiveAll('database')
    const view = shop.held.get(key)?.value
    if (!view || shop.isClearing || !view.ready.value) return
    if (isInformed) tab.heardOf = Math.max(tab.heardOf, last?.at ?? 0)
    const value = ledger.newValue(shop, key)
    this.world.tell(`In ${shop.name}, ${key} becomes ${value}.`)
    if (isInformed && !this.waiting && browser.quota === Infinity) ledger.owe(key, value)
    await tab.run(() => (view.text.value = value))
  }

  private async logOut(shop: Shop, { does, count, flag: clearsStorage }: Step) {
    const { browser, ledger, world } = this
    if (this.waiting || shop.isClearing) return
    const logout = { at: 0, writtenAt: 0 }
    const how = does === 'log out' ? 'clearLabel' : count % 2 ? 'resetLabel' : 'resetAll'
    world.tell(`In ${shop.name}, the user logs out with ${how}.`)
    await this.publish(shop, logout, () => {
      ledger.logouts.push(logout)
      if (how === 'resetLabel') return resetLabel('session')
      if (how === 'resetAll') return resetAll({ except: [shop.handles.theme] })
      const server = new Promise<void>((resolve) => {
        const answer = () => {
          if (clearsStorage) this.clearStorage(shop)
          resolve()
        }
        this.waiting = { shop, logout, answer }
      })
      clearLabel('session', () => server).catch(browser.onError)
    })
    if (how === 'clearLabel' || !clearsStorage) return
    await shop.tab.run(() => this.clearStorage(shop))
    await this.reload(shop)
    logout.writtenAt = browser.tick
  }

  private clearStorage({ tab }: Shop) {
    this.world.note('the app calls localStorage.clear()')
    this.ledger.owed.clear()
    // A limit: a tab cannot write again a record that has yet to reach it.
    if (tab.lanes.localStorage.some((it) => it.key?.includes(':reset'))) this.ledger.loseRecord()
    tab.localStorage.clear()
  }

  private async answer() {
    const { waiting } = this
    if (!waiting || waiting.shop.tab.isFrozen) return
    this.waiting = undefined
    this.world.tell(`In ${waiting.shop.name}, the server confirms the logout.`)
    await this.publish(waiting.shop, waiting.logout, waiting.answer)
  }

  private publish({ tab }: Shop, logout: Logout, task: () => void) {
    return tab.run(() => {
      tab.heardOf = logout.at = logout.writtenAt = this.browser.tick
      task()
    })
  }

  private async reload(shop: Shop) {
    const { tab, name } = shop
    this.world.tell(`In ${name}, the page reloads.`)
    if (this.waiting?.shop === shop) this.waiting = undefined
    await tab.leave()
    this.ledger.excuseCascade()
    // A limit: a write is lost if the page closes before the storage has answered.
    if (tab.lanes.database.length) this.ledger.owed.clear()
    this.shops[this.shops.indexOf(shop)] = await this.open(name, tab.session)
  }
}
