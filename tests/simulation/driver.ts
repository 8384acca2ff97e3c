// Plays a history on a page, brings the page to rest, and has the promises checked on the way.
import { vi } from 'vitest'
import { isAsync, isKeyed } from './apps'
import { entryOf } from './entries'
import { DESTROY_AFTER } from './handles'
import type { Step } from './histories'
import type { Page } from './page'
import * as promises from './promises'
import { describeStep } from './story'
import { GUEST, type World } from './world'

/** More rounds of responses and timers than any history needs to come to rest. */
const PATIENCE = 30
/** More responses than any history has, unless it fetches in a loop. */
const MAX_RESPONSES = 500

/** `setImmediate` is not faked, and comes after every microtask. */
const flush = () => new Promise((resolve) => setImmediate(resolve))

async function respond({ scheduler }: World, count: number) {
  for (let done = 0; done < count && scheduler.count(); done++) {
    await scheduler.waitNext(1)
    await flush()
  }
}

const resetSession = ({ plan }: Page) => entryOf(plan.isLite).resetLabel('session')

const actions: Record<string, (page: Page, step: Required<Step>) => unknown> = {
  respond: ({ world }) => respond(world, 1),
  'respond to all': ({ world }) => respond(world, MAX_RESPONSES),
  wait: (_, { ms }) => vi.advanceTimersByTimeAsync(ms),
  type: ({ inputs, world }) => inputs.forEach((type) => type(`typed:${world.user}`)),
  toggle: ({ isOpen }) => (isOpen.value = !isOpen.value),
  navigate(page, { page: index, id, guard, slow }) {
    page.navigate({ path: `/page${index}/${id}`, query: { guard, slow: slow ? 'yes' : '' } })
  },
  'go back': ({ router }) => router.back(),
  click(page, { handle }) {
    const use = { handle, through: 'call', takes: 'view', key: '1' } as const
    const show = (taken) => promises.checkShown(page, 'a click handler', page.handles.read(taken))
    const taken = page.handles.take(use, 'a click handler', 'click')
    if (taken instanceof Promise) page.attempt(() => taken.then(show))
    else show(taken)
  },
  reset({ handles, plan }, { handle }) {
    const reset: (key?: string) => void = handles.all[handle].reset
    if (isKeyed(plan.handles[handle])) reset('1')
    else reset()
  },
  'hot reload': ({ handles }, { handle }) => handles.hotReload(handle),
  'log out': (page, step) => page.logOut(step),
  'log in'(page, { resets }) {
    page.world.logIn()
    if (resets) resetSession(page)
  },
  'switch user'(page) {
    // After a reset, an async scope shows its old values until the new ones come.
    if (!page.plan.handles.some(isAsync)) page.ledger.strangers.add(page.world.user)
    page.world.logIn()
    resetSession(page)
  },
  expire: ({ world }) => (world.isExpired = true),
}

/** Whether a user could take the step now. */
function isPossible({ ledger, world }: Page, { does }: Step) {
  if (does === 'log in') return !ledger.logout && world.user === GUEST
  if (does === 'log out' || does === 'expire') return !ledger.logout && world.user !== GUEST
  if (does === 'switch user') return !ledger.logout
  return true
}

/**
 * Only the full entry's `clearLabel` waits for async runs. And only lite's `await` of a followed key
 * waits for a key that has been left. Answering them brings both entries to the same point.
 */
const mustCatchUp = ({ plan, ledger }: Page) =>
  plan.isCompared && (ledger.hasStartedOver || plan.orders?.isAsync)

async function catchUp({ ledger, world }: Page) {
  await respond(world, MAX_RESPONSES)
  await vi.advanceTimersByTimeAsync(DESTROY_AFTER)
  await flush()
  await respond(world, MAX_RESPONSES)
  ledger.hasStartedOver = false
}

async function take(page: Page, planned: Step) {
  const { plan, world } = page
  const step = { ...planned } as Required<Step>
  step.handle %= plan.handles.length
  step.page %= plan.pages.length
  if (!isPossible(page, step)) return
  world.tell(describeStep(step))
  const result = page.registry.run(() => page.attempt(() => actions[step.does](page, step)))
  if (result instanceof Promise) await result
  // A file is never saved twice in one tick.
  if (step.hurried && step.does !== 'hot reload' && !mustCatchUp(page)) return
  await flush()
  if (mustCatchUp(page)) await catchUp(page)
  page.look()
  promises.checkScreen(page)
  promises.checkBystanders(page)
}

async function comeToRest(page: Page) {
  const { world } = page
  await flush()
  for (let round = 0; round < PATIENCE; round++) {
    if (!world.scheduler.count() && !vi.getTimerCount()) break
    await respond(world, MAX_RESPONSES)
    await vi.advanceTimersByTimeAsync(DESTROY_AFTER)
    await flush()
  }
  page.look()
  promises.checkSettled(page)
  promises.checkScreen(page)
  promises.checkTimers(page, vi.getTimerCount())
  promises.checkLifetimes(page)
  promises.checkOrders(page)
  page.pulse.value++
  await flush()
  promises.checkPauses(page, page.pulse.value)
}

export async function play(page: Page, history: Step[]) {
  const { world } = page
  world.tell(`${world.user} opens /page0/1.`)
  page.open()
  await flush()
  page.look()
  for (const step of history) await take(page, step)
  world.tell('Every response comes, and every timer runs out.')
  await comeToRest(page)

  // A hold that was never released shows only when a consumer leaves.
  world.tell('The toggled components close, and modules and stores are read.')
  page.isOpen.value = false
  for (const [where, taken] of page.handles.keptViews()) {
    page.attempt(() => promises.checkShown(page, where, page.handles.read(taken)))
  }
  await comeToRest(page)

  world.tell('The app unmounts.')
  const { length } = page.ledger.trace
  page.attempt(() => page.close())
  await flush()
  promises.checkClosed(page)
  // A registry ends with its app, and lite has none.
  page.ledger.trace.length = length
  vi.clearAllTimers()
}
