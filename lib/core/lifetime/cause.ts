// Development only. No event says why a scope is reset or written to, so the devtools ask here.
import { perVue } from '../vue/effect-scope'

export type Cause =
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
