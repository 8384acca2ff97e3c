// The second half of `clearLabel`. Scopes start again from the outside of the page inwards, with
// a flush after each, so that a `v-if` can remove a consumer before its scope runs again.
import { nextTick, watch } from 'vue'
import { collectError } from '../lifetime/errors'
import { runBehind } from '../lifetime/frames'
import { asComponent, asLease, asRun } from '../lifetime/holders'
import { liteScopes, type LiteScope } from '../lifetime/lite-page'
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

/** A stopped scope of either entry. */
interface Stopped {
  place(): number
  /** The async scope that has to answer first. */
  waitsFor?(): Scope | undefined
  start(): void
}

export async function startOver(clearing: Clearing): Promise<void> {
  const placeOf = (scope: Scope): number =>
    isStopped(scope)
      ? Math.min(outermostPlace(scope), isListenedTo(scope, clearing) ? OUTSIDE : NOWHERE)
      : NOWHERE
  const waiting = new Set<Stopped>()
  for (const scope of clearing.scopes) {
    // A template may read a view that a module keeps, without being a consumer.
    if (isStopped(scope) && placeOf(scope) >= OUTSIDE) resumeOnUse(scope)
    waiting.add({
      place: () => placeOf(scope),
      waitsFor: () => awaitedBy(scope, clearing),
      start: () => scope.reset!.resume!(scope),
    })
  }
  for (const scope of clearing.lite)
    waiting.add({ place: () => (scope.run ? NOWHERE : placeOfLite(scope)), start: scope.start })
  await nextTick()

  for (;;) {
    const places = new Map([...waiting].map((it) => [it, it.place()]))
    const needed = [...waiting].filter((it) => places.get(it)! < NOWHERE)
    if (!needed.length) return
    const pending = new Set<Scope>()
    for (const stopped of needed.sort((a, b) => places.get(a)! - places.get(b)!)) {
      const first = stopped.waitsFor?.()
      if (first) pending.add(first)
      if (first || stopped.place() === NOWHERE) continue
      waiting.delete(stopped)
      collectError(clearing.errors, stopped.start)
      await nextTick()
    }
    if (pending.size) await Promise.race([...pending].map(settled))
    await nextTick()
  }
}

const placeOfLite = ({ consumers }: LiteScope): number =>
  [...consumers.values()].reduce(
    (place, it) => Math.min(place, placeOfHolder(runBehind(it) ?? it!)),
    NOWHERE,
  )

/** A parent's `uid` is lower than its children's. */
function outermostPlace(scope: Scope): number {
  let place = NOWHERE
  for (const holder of scope.consumers.values()) place = Math.min(place, placeOfHolder(holder))
  return place
}

function placeOfHolder(holder: Holder | undefined): number {
  const dependent = asRun(holder)?.scope
  if (!dependent) {
    const uid = (asComponent(holder) ?? asLease(holder)?.provider)?.uid ?? OUTSIDE
    // A lite run stands in for a component, and has no place of its own.
    const lite =
      uid < 0 &&
      liteScopes(({ options }) => options.destroy !== false).find((it) => it.run === holder)
    return lite ? Math.min(placeOfLite(lite), OUTSIDE) : uid < 0 ? OUTSIDE : uid
  }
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
    if (hasSettled()) return resolve(true)
    detachedScope().run(() => watch(hasSettled, resolve, { flush: 'sync', once: true }))
  })
}
