// The second half of `clearLabel`. Scopes start again from the outside of the page inwards, with
// a flush after each, so that a `v-if` can remove a consumer before its scope runs again.
import { nextTick, watch } from 'vue'
import { asComponent, asLease, asRun } from '../lifetime/holders'
import { trackProgress } from '../lifetime/notify'
import type { Holder, Scope } from '../lifetime/records'
import { detachedScope } from '../vue/effect-scope'
import { isWatched } from '../vue/readers'
import { isStopped, staysUnheld, type Clearing } from './clearing'
import { resumeOnUse } from './on-use'

/** The place of a consumer that is not in the component tree, such as a lease. It comes last. */
const OUTSIDE = Number.MAX_SAFE_INTEGER
/** The place of a scope that nothing needs. */
const NOWHERE = Infinity

/** Resolves to the errors of the runs that threw. */
export async function startOver(clearing: Clearing): Promise<Map<Scope, unknown>> {
  const errors = new Map<Scope, unknown>()
  const stopped = (): Scope[] => [...clearing.scopes].filter(isStopped)
  const placeOf = (scope: Scope): number =>
    Math.min(outermostPlace(scope), isListenedTo(scope, clearing) ? OUTSIDE : NOWHERE)

  // A template may read a view that a module keeps, without being a consumer.
  for (const scope of stopped()) if (placeOf(scope) >= OUTSIDE) resumeOnUse(scope)
  await nextTick()

  for (;;) {
    const places = new Map(stopped().map((scope) => [scope, placeOf(scope)]))
    const needed = stopped().filter((scope) => places.get(scope)! < NOWHERE)
    if (!needed.length) return errors
    for (const scope of needed.sort((a, b) => places.get(a)! - places.get(b)!)) {
      if (!isStopped(scope) || placeOf(scope) === NOWHERE || awaitedBy(scope, clearing)) continue
      try {
        scope.reset!.resume!(scope)
      } catch (error) {
        errors.set(scope, error)
      }
      await nextTick()
    }
    const pending = needed.filter(isStopped).flatMap((it) => awaitedBy(it, clearing) ?? [])
    await Promise.race(pending.length ? [...new Set(pending)].map(settled) : [0])
    await nextTick()
  }
}

/** A parent's `uid` is lower than its children's. */
function outermostPlace(scope: Scope): number {
  let place = NOWHERE
  for (const holder of scope.consumers.values()) place = Math.min(place, placeOfHolder(holder))
  return place
}

function placeOfHolder(holder: Holder | undefined): number {
  const dependent = asRun(holder)?.scope
  if (!dependent) return (asComponent(holder) ?? asLease(holder)?.provider)?.uid ?? OUTSIDE
  return Math.min(outermostPlace(dependent), staysUnheld(dependent) ? OUTSIDE : NOWHERE)
}

/** Whether code that is no consumer waits for a kept scope, by `await`, `onReset` or `useStatus`. */
const isListenedTo = (scope: Scope, { awaited }: Clearing): boolean =>
  staysUnheld(scope) && (awaited.has(scope) || (!!scope.progress && isWatched(scope.progress)))

/** An async scope that its old run used. Until that has its result, the page shows the old one. */
function awaitedBy(scope: Scope, { usersOf }: Clearing): Scope | undefined {
  for (const [held, users] of usersOf) {
    if (held.state === 'pending' && users.includes(scope)) return held
  }
}

function settled(scope: Scope): Promise<unknown> {
  const hasSettled = (): boolean => (trackProgress(scope), scope.state !== 'pending')
  return new Promise((resolve) => {
    detachedScope().run(() => watch(hasSettled, resolve, { flush: 'sync', once: true }))
  })
}
