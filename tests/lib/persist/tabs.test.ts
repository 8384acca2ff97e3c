import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { ref } from 'vue'
import { defineShared, resetAll, resetLabel } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { Browser, Tab } from '../../support/tabs'

const RECORD = 'vue-lifetimes:reset:session'
const labels = ['session']

let browser: Browser
beforeEach(() => void (browser = new Browser()))
afterEach(() => browser.close())

/** A tab whose app stores one name. */
async function open(options = {}, tab = new Tab(browser), persistOptions = {}) {
  const useUser = defineShared(
    () => {
      const name = ref('')
      persist('user', name, persistOptions)
      return name
    },
    { labels },
  )
  let name
  await tab.start(options)
  await tab.run(() => (name = useUser.acquire().value))
  return Object.assign(tab, {
    name,
    logIn: (user: string) => tab.run(() => (name.value = user)),
    async logOut() {
      browser.now += 100
      await tab.run(() => resetLabel('session'))
    },
  })
}

const storedUser = () => browser.local.get('user')?.match(/Ada|Bob/)?.[0]

describe('a tab whose copy of localStorage lags', () => {
  /** The other tab has heard of the logout, and its copy still has Ada's entry. */
  async function lagBehindBob(options) {
    const [leader, other] = [await open(options), await open(options)]
    await leader.logIn('Ada')
    await browser.deliver()
    await leader.logOut()
    await leader.logIn('Bob')
    await other.receive('localStorage')
    return other
  }

  it("leaves the next user's entry when it reads the old one", async () => {
    const other = await lagBehindBob({})
    expect([other.name.value, storedUser()]).toEqual(['', 'Bob'])
    await browser.settle()
    expect([other.name.value, storedUser()]).toEqual(['Bob', 'Bob'])
  })

  it('leaves it when the page is left', async () => {
    const other = await lagBehindBob({ syncLabels: labels })
    await other.leave()
    expect(storedUser()).toBe('Bob')
  })

  it('leaves it when its timers run first after a freeze', async () => {
    const other = await lagBehindBob({ syncLabels: labels })
    other.isFrozen = true
    await browser.wait(60_000)
    other.isFrozen = false
    await browser.wait(1)
    expect(storedUser()).toBe('Bob')
  })

  it('has what it wrote for the old user removed', async () => {
    const [leader, other] = [await open(), await open()]
    await leader.logOut()
    await other.logIn('Ada')
    expect(storedUser()).toBe('Ada')
    await browser.settle()
    expect([leader.name.value, other.name.value, storedUser()]).toEqual(['', '', undefined])
  })
})

describe("after a lagging tab's write, a tab that does not follow others", () => {
  async function logOutBeforeOneHears() {
    const [leader, late] = [await open(), await open()]
    await leader.logOut()
    return [leader, late, await open({}, new Tab(browser), { followTabs: false })]
  }

  it("does not store its defaults over the next user's entry", async () => {
    const [leader, late, bystander] = await logOutBeforeOneHears()
    await leader.logIn('Bo')
    await late.logIn('Ada')
    await leader.logIn('Bob')
    await bystander.receiveAll('localStorage')
    expect(storedUser()).toBe('Bob')
  })

  it("restores the next user's latest data, and not the older data that it shows", async () => {
    const [leader, late, bystander] = await logOutBeforeOneHears()
    await bystander.logIn('Bo')
    await leader.logIn('Bob')
    await leader.leave()
    await late.logIn('Ada')
    await bystander.receiveAll('localStorage')
    expect(storedUser()).toBe('Bob')
  })
})

it("resetAll leaves the next user's entry, if a slow storage comes to it late", async () => {
  const openSlow = (tab = new Tab(browser)) =>
    open({ storage: tab.database({ hasKeys: true }) }, tab)
  const leader = await openSlow()
  await browser.settle()
  await leader.run(() => resetAll())
  leader.isFrozen = true
  const next = await openSlow()
  await browser.settle()
  await next.logIn('Bob')
  await browser.settle()
  leader.isFrozen = false
  await browser.settle()
  expect(browser.database.get('user')).toContain('Bob')
})

it('a logout writes again the other records that the app has cleared', async () => {
  const tab = await open()
  await tab.run(() => resetAll())
  await tab.run(() => tab.localStorage.clear())
  await tab.logOut()
  expect(browser.local.has('vue-lifetimes:reset-all')).toBe(true)
})

describe("after another tab's localStorage.clear()", () => {
  async function clearInOneOfTwo() {
    const leader = await open()
    await open()
    await leader.logOut()
    await browser.settle()
    await leader.run(() => leader.localStorage.clear())
    return leader
  }

  it('a tab does not write its generation over a newer one', async () => {
    const leader = await clearInOneOfTwo()
    await leader.logOut()
    const record = browser.local.get(RECORD)
    await leader.leave()
    await browser.settle()
    expect(browser.local.get(RECORD)).toBe(record)
  })

  it('a tab that leaves writes the generation that a message has told it', async () => {
    const [leader, other] = [await open({ syncLabels: labels }), await open({ syncLabels: labels })]
    await leader.logOut()
    await browser.settle()
    await leader.run(() => leader.localStorage.clear())
    await other.receiveAll('localStorage')
    await leader.logOut()
    const record = browser.local.get(RECORD)
    await other.receiveAll('messages')
    await other.leave()
    expect(browser.local.get(RECORD)).toBe(record)
  })

  it('a tab writes a generation that has reached it only by message', async () => {
    const [leader, other] = [await open({ syncLabels: labels }), await open({ syncLabels: labels })]
    await leader.logOut()
    await leader.leave()
    await other.run(() => other.localStorage.clear())
    await browser.settle()
    expect(browser.local.has(RECORD)).toBe(true)
  })

  it('a tab writes its generation again if none comes', async () => {
    const leader = await clearInOneOfTwo()
    leader.isFrozen = true
    await browser.settle()
    expect(browser.local.has(RECORD)).toBe(true)
  })
})

describe('with a full localStorage', () => {
  const RESERVE = 'vue-lifetimes:reserve'

  it("a logout takes the reserve that another tab has refilled, though this tab's copy lags", async () => {
    const [leader, other] = [await open(), await open()]
    await leader.logIn('Ada')
    await browser.deliver()
    browser.fill()
    await leader.logOut()
    while (other.localStorage.getItem(RESERVE)) await other.receive('localStorage')
    browser.quota = Infinity
    await leader.logIn('Bob')
    browser.fill()
    await other.run(() => resetAll())
    expect(browser.local.has('vue-lifetimes:reset-all')).toBe(true)
  })

  it('a logout that finds the reserve spent takes the room of what it has erased', async () => {
    const tab = await open()
    await tab.logIn('Ada')
    await tab.run(() => tab.localStorage.setItem(RESERVE, ''))
    browser.fill()
    expect(browser.local.get(RESERVE)).toBeFalsy()
    await tab.run(() => resetAll())
    expect(browser.local.has('vue-lifetimes:reset-all')).toBe(true)
  })

  it('a logout takes no more of the reserve than it needs, so the next is recorded too', async () => {
    const tab = new Tab(browser)
    const { logIn, logOut } = await open({}, tab, { storage: tab.sessionStorage })
    await logIn('Ada')
    browser.fill()
    await logOut()
    browser.fill()
    await tab.run(() => resetAll())
    expect(browser.local.has('vue-lifetimes:reset-all')).toBe(true)
  })

  it('an entry is stored if it fits and the reserve does not', async () => {
    const tab = await open()
    browser.fill()
    browser.quota += 400
    await tab.logIn('Ada')
    expect(storedUser()).toBe('Ada')
  })
})
