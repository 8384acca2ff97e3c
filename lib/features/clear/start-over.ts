// The second half of `clearLabel`. Scopes start again from the outside of the page inwards, with
// a flush after each, so that a `v-if` can remove a consumer before its scope runs again.
import { nextTick, watch } from 'vue'
import { isFull, isSameHandle, staysUnheld, type AnyScope } from '../../core/lifetime/both-entries'
import { trackProgress } from '../../core/lifetime/notify'
import type { Scope } from '../../core/lifetime/records'
import { detachedScope } from '../../core/vue/effect-scope'
import type { Cleared } from './cleared'
import type { Clearing } from './clearing'
import { isRefusedKey } from './old-keys'
import { NOWHERE, outermostPlace, OUTSIDE } from './places'

/** How long a logout waits for async runs. One of them may be waiting for the next login. */
const PATIENCE_MS = 10_000

/** A test's fake timers must not hold a logout up. */
const realSetTimeout = /* @__PURE__ */ (() => setTimeout)()
export const nextTask = (): Promise<void> => new Promise((resolve) => realSetTimeout(resolve))

/** From this many scopes on, a pass over all of them costs more than waiting for the next task. */
const MANY_SCOPES = 100

export async function startOver(clearing: Clearing): Promise<void> {
  const all = [...clearing.cleared.values()]
  const { keySources, oldValues, listeners, isHurried } = clearing
  const placeOf = (cleared: Cleared): number => placeToStart(cleared, clearing)
  let giveUpAt = Date.now() + PATIENCE_MS
  /** Whether it has an async run that the logout is still willing to wait for. */
  const isPending = (scope: AnyScope): scope is Scope =>
    isFull(scope) && scope.state === 'pending' && !isHurried.value && Date.now() < giveUpAt
  /** A pending scope that it may read. Until that has a result, the page shows the old one. */
  const blockerOf = (cleared: Cleared): Scope | undefined =>
    clearing.dependenciesOf(cleared).find(isPending) ?? keySources.loadingFor(cleared.scope)
  /** The async runs that the page has needed, even if it has let go of them since. */
  const shown = new Set<Scope>()
  const noteIfShown = ({ scope }: Cleared): void => {
    if (isPending(scope) && isShown(scope)) shown.add(scope)
  }

  // Each pass starts what can start, and then waits for what holds up the rest.
  for (;;) {
    keySources.showOutcomes(isPending)
    await flush()
    const needed = outermostFirst(all, placeOf)
    const hasStoppedKeySource = needed.some((it) => keySources.isStopped(it))
    const awaited = new Set<Scope>()
    let hasStarted = false

    for (const [index, cleared] of needed.entries()) {
      const mayGetOtherKey = hasStoppedKeySource && keySources.canWait(cleared.scope)
      if (mayGetOtherKey) continue
      const blocker = blockerOf(cleared)
      if (blocker) {
        awaited.add(blocker)
        continue
      }
      // An earlier flush of this pass may have started it, or removed its last consumer.
      const isStillNeeded = placeOf(cleared) !== NOWHERE
      if (!isStillNeeded) continue
      clearing.start(cleared)
      hasStarted = true
      noteIfShown(cleared)
      // A flush after each row of a long list would evaluate all the other rows again.
      const isInLongList =
        isSameHandle(cleared.scope, needed[index + 1]?.scope) && oldValues.hasWokenOften
      if (!isInLongList) await flush()
    }

    all.forEach(noteIfShown)
    const hasChanged = hasStarted || keySources.hasOutcomes(isPending)
    const areKeysUnblocked = hasStoppedKeySource && !awaited.size
    if (hasChanged || areKeysUnblocked) continue

    // All of them have to settle. To wait for each would cost a pass for each row of a long list.
    const last = [...shown, ...clearing.nextKeys()].filter(isPending).at(-1)
    if (last) awaited.add(last)
    if (awaited.size) {
      const isInTime = await anySettles([...awaited], isPending, giveUpAt - Date.now())
      if (!isInTime) giveUpAt = 0
      // Each answer comes in a task of its own. One pass will do for all that have arrived.
      else if (all.length >= MANY_SCOPES) await nextTask()
    } else if (listeners.size) clearing.callListeners()
    else return
  }
}

export const flush = (): Promise<void> => nextTick().catch(() => {})

/** The scopes that something needs, in the order in which they start. */
function outermostFirst(all: Cleared[], placeOf: (cleared: Cleared) => number): Cleared[] {
  const places = new Map(all.map((it) => [it, placeOf(it)]))
  const needed = all.filter((it) => places.get(it)! < NOWHERE)
  return needed.sort((a, b) => places.get(a)! - places.get(b)!)
}

function placeToStart(cleared: Cleared, { oldKeys, keySources }: Clearing): number {
  const { scope } = cleared
  if (!cleared.isStopped || oldKeys.isAbandoned(scope) || isRefusedKey(scope)) return NOWHERE
  const isAskedFor = cleared.isListenedTo || (keySources.isStopped(cleared) && staysUnheld(scope))
  return Math.min(outermostPlace(scope), isAskedFor ? OUTSIDE : NOWHERE)
}

/** Whether something holds it, or has been given an earlier result. */
const isShown = ({ consumers, view }: Scope): boolean =>
  !!consumers.size || !!view.root?.outcome?.awaited

/** Resolves to `true` when one of the scopes is no longer pending, or to `false` after `ms`. */
function anySettles(
  scopes: Scope[],
  isPending: (scope: Scope) => boolean,
  ms: number,
): Promise<boolean> {
  const hasSettled = (): boolean => {
    scopes.forEach(trackProgress)
    return !scopes.every(isPending)
  }
  return new Promise((resolve) => {
    const effects = detachedScope()
    const end = (isInTime: boolean): void => {
      clearTimeout(timer)
      effects.stop()
      resolve(isInTime)
    }
    const timer = setTimeout(end, ms, false)
    effects.run(() => watch(hasSettled, end, { flush: 'sync' }))
    // Since they were found, a flush may have hurried the logout.
    if (hasSettled()) end(true)
  })
}
