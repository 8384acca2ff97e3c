// The promises. Each check reads the ledger, and reports a fault under its promise's number.
import { nextTick, type ComponentInternalInstance } from 'vue'
import { hasAsyncSession } from './apps'
import { isLive, type Consumer, type Logout, type Run, type Slot } from './ledger'
import { ordersOf } from './orders'
import type { Page } from './page'
import { usersIn } from './world'

const firstNamed = (value: unknown, users: Iterable<string>) =>
  [...users].find((user) => usersIn(value).includes(user))

// 1. A logout is final.

export function checkShown({ ledger, world }: Page, where: string, value: unknown) {
  const user = firstNamed(value, ledger.gone)
  if (user) world.fault(`1: ${where} shows ${user} after the logout`)
}

export function checkScreen(page: Page) {
  for (const { name, text } of page.ledger.screen) checkShown(page, name, text)
}

export function checkInput({ world }: Page, slot: Slot, run: Run, path: string, value: unknown) {
  const user = firstNamed(value, run.strangers)
  if (user && !run.ended) world.fault(`1: a new run of ${slot.name} reads ${user} from ${path}`)
}

export function checkAwaited({ ledger, world }: Page, who: string, slot: Slot, value: unknown) {
  const user = firstNamed(value, ledger.strangers)
  if (user) world.fault(`1: ${who} awaited ${slot.name} and was given ${user}`)
}

/** A scope that is still held gets the same arguments again, unless a new call gives others. */
export function checkArgument(page: Page, slot: Slot, given: string, offered?: string) {
  const { ledger, world } = page
  if (!slot.cleared || !ledger.strangers.has(given) || given === offered) return
  if (offered) world.fault(`1: ${slot.name}(${offered}) starts with the argument ${given}`)
  else if (!ledger.consumersOf(slot).length && !ledger.logout)
    world.fault(`1: ${slot.name}, which nobody holds, starts with the argument ${given}`)
}

/** Without a boundary, a page that comes while an async session reloads computes its key from the old user. */
export function notePageShown({ ledger, plan }: Page) {
  const { logout } = ledger
  if (plan.hasBoundary) return
  if (hasAsyncSession(plan) && logout?.phase === 'starting over') ledger.askedAgain.add(logout.user)
}

export function checkKey({ ledger, orders, world }: Page, key: string) {
  if (orders!.barred.has(key) && !ledger.askedAgain.has(key))
    world.fault(`1: useOrders(${key}) runs after the logout`)
}

export function checkOutcome({ world }: Page, { phase, failure }: Logout) {
  if (phase === 'resolved' && failure)
    world.fault(`1: clearLabel resolved, though its new run of ${failure} failed`)
}

// 2. A scope is live exactly when it is held or kept, and paused exactly when its options say so.

const isCached = (instance?: ComponentInternalInstance | null): boolean =>
  !!instance && (instance.isDeactivated || isCached(instance.parent))

function isHidden(page: Page, slot: Slot): boolean {
  const consumers = page.ledger.consumersOf(slot)
  const hidden = (it: Consumer) => (it.slot ? isHidden(page, it.slot) : isCached(it.instance))
  // Lite has no pausing, so a lite scope is never hidden.
  return !slot.plan.lite && consumers.length > 0 && consumers.every(hidden)
}

export function checkLifetimes({ ledger, world }: Page) {
  for (const slot of ledger.slots.values()) {
    const { name, plan, runs } = slot
    const isHeld = ledger.consumersOf(slot).length > 0
    const isKept = plan.lifetime === 'kept' && runs.length > 0
    const mayStay = isHeld || isKept || (slot.unclaimed && plan.lifetime === 'auto')
    const mustStay = !slot.failed && (isHeld || (isKept && !slot.cleared))
    if (isLive(slot) && !mayStay) world.fault(`2: ${name} is live, and nobody holds it`)
    if (!isLive(slot) && mustStay) world.fault(`2: ${name} is held or kept, and is not live`)
    if (runs.filter((run) => !run.ended).length > 1) world.fault(`2: ${name} has two runs`)
  }
}

/** A list that is on screen has the orders of its key, and none is live for a user who has gone. */
export function checkOrders({ orders, ledger, world }: Page) {
  for (const { name, text, instance, ...list } of orders?.lists ?? []) {
    const key = list.key()
    if (!key || isCached(instance) || orders!.failed.has(key)) continue
    if (text !== ordersOf(key)) world.fault(`2: ${name} asks for ${key}, and shows "${text}"`)
    if (!orders!.live.has(key)) world.fault(`2: useOrders(${key}) is held, and is not live`)
  }
  const user = firstNamed([...(orders?.live ?? [])], ledger.gone)
  if (user && !ledger.askedAgain.has(user)) world.fault(`2: useOrders(${user}) outlives the logout`)
}

/** At any time: a logout or a navigation is no reason to keep a scope that it does not concern. */
export function checkBystanders({ ledger, plan: app, world }: Page) {
  const usedByLabelled = app.handles.flatMap((it) => (it.labelled ? it.uses : []))
  for (const slot of ledger.slots.values()) {
    const { plan } = slot
    if (plan.lifetime !== 'auto' || plan.labelled || slot.unclaimed) continue
    if (app.bridgeRoutes && !plan.lite) continue
    if (usedByLabelled.some((use) => app.handles[use.handle] === plan)) continue
    if (isLive(slot) && !ledger.consumersOf(slot).length)
      world.fault(`2: ${slot.name} outlives its last consumer`)
  }
}

export function checkPauses(page: Page, pulse: number) {
  const { ledger, world } = page
  for (const slot of ledger.slots.values()) {
    const run = slot.runs.find((it) => !it.ended)
    if (!run) continue
    const { pauseWhenUnused, pauseWhenHidden } = slot.plan
    const shouldPause =
      (pauseWhenUnused && !ledger.consumersOf(slot).length) ||
      (pauseWhenHidden && isHidden(page, slot))
    const isPaused = run.heard !== pulse
    if (isPaused && !shouldPause) world.fault(`2: ${slot.name} is paused for no reason`)
    if (!isPaused && shouldPause) world.fault(`2: ${slot.name} should be paused, and is not`)
  }
}

export function checkTimers({ world }: Page, timers: number) {
  if (timers) world.fault('2: a timer is still running at rest')
}

export function checkClosed({ ledger, orders, world }: Page) {
  for (const key of orders?.live ?? []) world.fault(`2: useOrders(${key}) outlives its app`)
  for (const slot of ledger.slots.values()) {
    if (isLive(slot)) world.fault(`2: ${slot.name} outlives its app`)
  }
}

// 3. Once every response has come, every navigation and logout has settled.

export function checkSettled({ ledger, world }: Page) {
  for (const { name } of ledger.unsettled) world.fault(`3: ${name} never settles`)
}

// 4. Nothing fetches for a page that has gone.

/** Whether it runs without any page: it is kept or timed, or a guard or a click has started it. */
const needsNoPage = (page: Page, slot: Slot): boolean =>
  slot.plan.lifetime !== 'auto' ||
  !!(slot.unclaimed || slot.preloaded) ||
  page.ledger.consumersOf(slot).some((it) => it.slot && needsNoPage(page, it.slot))

function isWanted(page: Page, slot: Slot, isInFlush: boolean): boolean {
  if (needsNoPage(page, slot)) return true
  if (isInFlush && [...page.ledger.holds].some((it) => it.next?.() === slot)) return true
  return page.ledger.consumersOf(slot).some((it) => !it.slot || isWanted(page, it.slot, isInFlush))
}

const isUnderLite = (page: Page, slot: Slot): boolean =>
  slot.plan.lite ||
  page.ledger.consumersOf(slot).some((it) => it.slot && isUnderLite(page, it.slot))

export function checkFetch(page: Page, slot: Slot, path: string) {
  const check = (isInFlush = false) => {
    // A logout keeps what the old runs used for the new ones, and those runs have left the ledger.
    if (page.ledger.logout || isWanted(page, slot, isInFlush)) return
    page.world.fault(`4: ${slot.name} fetches for ${path}, though its page has gone`)
  }
  // The bridge does not pause what a lite scope holds, and lite's watchers run before a page goes.
  if (page.plan.bridgeRoutes && isUnderLite(page, slot)) return
  check(true)
  // A page that goes in this very flush has gone too.
  if (!isUnderLite(page, slot) && !needsNoPage(page, slot)) nextTick(() => check())
}

// 5. A lite program does the same, in the same order, on the full entry.

/** The watchers of one flush may come in another order on lite. */
function comparable({ ledger }: Page): string[] {
  const trace: string[] = []
  const heard: string[] = []
  for (const line of ledger.trace) {
    if (line.includes(' hears ')) heard.push(line)
    else trace.push(...heard.splice(0).sort(), line)
  }
  return [...trace, ...heard.sort()]
}

export function checkSameTrace(lite: Page, full: Page) {
  const [ours, theirs] = [comparable(lite), comparable(full)]
  const length = Math.max(ours.length, theirs.length)
  const at = Array.from({ length }).findIndex((_, index) => ours[index] !== theirs[index])
  if (at < 0) return
  const from = (trace: string[]) => trace.slice(at, at + 3).join('; ') || 'nothing'
  lite.world.fault(`5: lite goes on with "${from(ours)}", the full entry with "${from(theirs)}"`)
}

// 6. With a boundary, a lite program shows the same on the full entry after every step.

export function checkSameSights(lite: Page, full: Page) {
  const [ours, theirs] = [lite.ledger.sights, full.ledger.sights]
  const step = ours.slice(0, theirs.length).findIndex(({ text }, at) => text !== theirs[at].text)
  if (step < 0) return
  const { story } = lite.world
  const fullStory = full.world.story.slice(theirs[step - 1]?.at, theirs[step].at)
  story.splice(ours[step].at, Infinity, 'On the full entry that step went:', ...fullStory)
  lite.world.fault(`6: lite shows "${ours[step].text}", the full entry "${theirs[step].text}"`)
}
