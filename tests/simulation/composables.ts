// The composable behind a handle. A labelled one puts the user's name into its values and keeps
// what it read at its start. One without the label only passes values on.
import { computed, onScopeDispose, ref, shallowRef, triggerRef, watch } from 'vue'
import { isAsync, isKeyed } from './apps'
import { entryOf } from './entries'
import type { Run, Slot } from './ledger'
import type { Page } from './page'
import { checkArgument, checkFetch, checkInput, checkOutcome } from './promises'
import { GUEST, Refusal } from './world'

export type Result = ReturnType<typeof resultOf>

/** A result as one caller has taken it. A failed scope's refs read `undefined`. */
export type Taken = () => Result

export function composableFor(page: Page, handle: number) {
  const plan = page.plan.handles[handle]
  return (argument: string) => {
    const key = isKeyed(plan) ? argument : '1'
    const slot = page.ledger.slot(handle, key)
    if (plan.kind === 'arguments') checkArgument(page, slot, argument, page.handles.offered[handle])
    const run = beginRun(page, slot)

    function fail(error: unknown): never {
      if (!run.ended) noteFailure(page, slot, run)
      throw error
    }
    function finish(user: string, used: Taken[]) {
      if (plan.failsForGuests && user === GUEST) throw new Refusal('401')
      return resultOf(page, slot, run, { key, user, used })
    }
    const takeAll = () => plan.uses.map((use) => page.handles.take(use, slot.name, { slot }))
    async function load() {
      const lifetime = entryOf(plan.lite).useLifetime()
      const early = plan.usesAfterAwait ? [] : takeAll()
      const request = page.request(slot.name, plan.abortsRequest ? lifetime.signal : undefined)
      const [user, ...used] = await Promise.all([request, ...early])
      if (plan.usesAfterAwait) used.push(...(await Promise.all(lifetime.run(takeAll) ?? [])))
      return finish(user, used)
    }

    try {
      if (!isAsync(plan)) return finish(page.world.user, takeAll() as Taken[])
      return load().catch(fail)
    } catch (error) {
      fail(error)
    }
  }
}

function beginRun(page: Page, slot: Slot): Run {
  const { ledger, router } = page
  const isByLogout = !ledger.depth && ledger.logout?.phase === 'starting over'
  // An async run that begins only for someone who awaits it answers to them, not to the logout.
  const isForAwaiter = isAsync(slot.plan) && !ledger.consumersOf(slot).length
  // No logout waits for an async run of lite.
  const isUnawaited = isAsync(slot.plan) && slot.plan.lite
  const run: Run = {
    strangers: [...ledger.strangers],
    startedBy: isByLogout && !isForAwaiter && !isUnawaited ? ledger.logout : undefined,
    ended: false,
  }
  slot.runs.push(run)
  slot.failed = slot.cleared = false
  page.log(`${slot.name} starts`)
  onScopeDispose(() => {
    run.ended = true
    slot.cleared ||= slot.plan.labelled && !!ledger.logout
    page.log(`${slot.name} ends`)
  })
  watch(page.pulse, (pulse) => (run.heard = pulse))
  if (slot.plan.watchesRoute) {
    watch(router.currentRoute, ({ path }) => {
      checkFetch(page, slot, path)
      page.request(`${slot.name} at ${path}`).catch((error) => page.world.caught(error))
    })
  }
  return run
}

function noteFailure(page: Page, slot: Slot, { startedBy }: Run) {
  slot.failed = true
  page.log(`${slot.name} fails`)
  if (!startedBy) return
  startedBy.failure = slot.name
  checkOutcome(page, startedBy)
}

function resultOf(page: Page, slot: Slot, run: Run, { key, user, used }) {
  const { plan } = slot
  const passedOn = (): string[] => used.map((taken: Taken) => page.handles.read(taken))
  const inputs = plan.labelled ? passedOn() : []
  inputs.forEach((value, index) => {
    const { handle, through } = plan.uses[index]
    checkInput(page, slot, run, `use${handle} by a ${through}`, value)
  })
  const own = ref(plan.labelled ? summarise([user, ...inputs]) : '')
  const typed = shallowRef<string[]>([])
  const result = {
    key: computed(() => key),
    own,
    typed,
    shown: computed(() => summarise([own.value, ...typed.value, ...passedOn()])),
    type(text: string) {
      if (!plan.labelled) return used.forEach((taken: Taken) => taken().type?.(text))
      typed.value.push(text)
      triggerRef(typed)
    },
    Model: plan.returnsClass ? class {} : undefined,
  }
  return plan.frozen ? Object.freeze(result) : result
}

const summarise = (values: string[]) =>
  [...new Set(values.join(' ').split(' '))].filter(Boolean).join(' ')
