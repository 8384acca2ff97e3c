// Development only. What the devtools need and no event tells: why a scope is reset or written to,
// and that a run is about to end, after which its values are gone.
import { untracked } from '../vue/batch'
import { perVue } from '../vue/effect-scope'

type Cause =
  /** A callback of `onReset` is executing. `source` is the public face of the scope that it follows. */
  | { type: 'cascade'; source: object | undefined }
  /** Persistence is showing what it found at first, or what another tab has done since. */
  | { type: 'storage' | 'tab' }

const causeKey = /* @__PURE__ */ Symbol.for('vue-lifetimes.cause')

export const currentCause = (): Cause | undefined => perVue[causeKey] as Cause | undefined

export function because<T>(cause: Cause, task: () => T): T {
  const outer = currentCause()
  perVue[causeKey] = cause
  try {
    return task()
  } finally {
    perVue[causeKey] = outer
  }
}

/** Shows a scope's public face to the devtools, which put a listener here while their chart is open. */
export function announceEnd(scope: object | undefined): void {
  const listener = perVue[Symbol.for('vue-lifetimes.before-end')] as
    ((scope: object) => void) | undefined
  if (listener && scope) untracked(() => listener(scope))
}
