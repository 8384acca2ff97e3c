import { effect } from 'vue'
import { detachedScope } from '../vue/effect-scope'
import { dataOf } from './data'
import { serialize } from './serialize'

/** Watches state at every depth. */
export interface Tracking {
  /** The state as it is now. What was added to it since the last call is watched from now on. */
  serialize(): string
  stop(): void
}

/** `onChange` is called at once for a change, and maybe many times before the next `serialize`. */
export function trackState(state: object, onChange: () => void): Tracking {
  // Detached, so that a paused scope is still stored.
  const effects = detachedScope()
  const read = effects.run(() => effect(() => dataOf(state), { scheduler: onChange }))!
  return { serialize: () => serialize(read()), stop: () => effects.stop() }
}
