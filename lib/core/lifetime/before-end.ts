// Development only. No event tells of a run that is about to end, and afterwards its values are gone.
import { untracked } from '../vue/batch'
import { perVue } from '../vue/effect-scope'

/** Shows a scope's public face to the devtools, which put a listener here while their chart is open. */
export function announceEnd(scope: object | undefined): void {
  const listener = perVue[Symbol.for('vue-lifetimes.before-end')] as
    ((scope: object) => void) | undefined
  if (listener && scope) untracked(() => listener(scope))
}
