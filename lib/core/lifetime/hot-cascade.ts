// Development only. A saved file resets the user, and `onReset` then resets the cart. That second
// reset is part of the hot reload too, so it must erase nothing.
import { perVue } from '../vue/effect-scope'
import type { Run } from './records'

interface HotCascade {
  /** The runs that a hot reload, or a cascade of one, has started. */
  runs: WeakSet<Run>
  isExecuting: boolean
}

const cascade = (): HotCascade =>
  (perVue[Symbol.for('vue-lifetimes.hot-cascade')] ??= {
    runs: new WeakSet(),
    isExecuting: false,
  }) as HotCascade

/** Whether the code that is executing answers a hot reload. */
export const isInHotCascade = (): boolean => cascade().isExecuting

export function noteRestart(run: Run, reason: string): void {
  if (reason === 'hmr' || isInHotCascade()) cascade().runs.add(run)
}

/** Calls `callback`, which answers the start of `run`. */
export function answerRestart<T>(run: Run, callback: () => T): T {
  const state = cascade()
  const outer = state.isExecuting
  state.isExecuting = state.runs.has(run)
  try {
    return callback()
  } finally {
    state.isExecuting = outer
  }
}
