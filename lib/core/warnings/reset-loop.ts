// A new run sends a request, the request gets a 401, and the interceptor logs out again.
import { currentFrame } from '../lifetime/frames'
import type { Reset, Run, Scope } from '../lifetime/records'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

const MAX_IN_A_ROW = 10
/** A longer pause, in milliseconds, is a timer's or a user's. */
const MAX_PAUSE = 900

interface Series {
  length: number
  lastAt: number
  /** Whether the task in which its last run started is still going on. */
  isSameTask: boolean
}

const series = new WeakMap<Scope, Series>()

const isOutsideEvent = (): boolean =>
  [globalThis.UIEvent, globalThis.MessageEvent, globalThis.StorageEvent].some(
    (Kind) => Kind && globalThis.event instanceof Kind,
  )

/** Called as a reset ends a run. Nothing shows what caused it, but a loop has a pattern. */
export function noteReset(scope: Scope, { label, reason }: Reset): void {
  if (reason === 'hmr') return
  const { length = 0, lastAt = 0, isSameTask } = series.get(scope) ?? {}
  // Resets in one task are a program's own loop, unless the new run's code asks for each.
  const isAnswer = currentFrame()?.run === scope.run || !isSameTask
  const goesOn = isAnswer && !isOutsideEvent() && Date.now() - lastAt < MAX_PAUSE
  const next = { length: goesOn ? length + 1 : 1, lastAt: Date.now(), isSameTask: true }
  series.set(scope, next)
  if (next.length < MAX_IN_A_ROW) return
  const what = label === undefined ? 'it was reset' : `its label '${label}' was reset or cleared`
  warnOnce(
    scope.blueprint,
    'reset loop',
    'a-reset-never-stops',
    () =>
      `${what} ${MAX_IN_A_ROW} times in a row, so each new run seems to cause the next reset${inFile(callSiteOf())}`,
    'Log out with clearLabel(), and on a 401 only while someone is logged in.',
  )
}

export function noteRun({ scope }: Run): void {
  const current = series.get(scope)
  if (current) afterTask(() => (current.isSameTask = false))
}

const realSetTimeout = /* @__PURE__ */ (() => setTimeout)()

/** The real timer, so that a test with fake ones does not find this among its own. */
export const afterTask = (callback: () => void): unknown => realSetTimeout(callback)
