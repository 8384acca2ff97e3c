// Bob may log in while Ada's logout waits for new runs. His `clearLabel` resolves at once, and he
// then opens a cached page that still shows her.
import { watch } from 'vue'
import { isFull, type AnyScope } from '../../core/lifetime/both-entries'
import { isScopeHidden } from '../../core/lifetime/holders'
import { untracked } from '../../core/vue/batch'
import type { Clearing } from './clearing'
import { blankEarlierKey } from './key-holds'

/** Not at once: the call may be a 401's, and a hidden template would throw on blank for nothing. */
export function blankCachedPagesWhenShown(clearing: Clearing): void {
  const { effects, oldKeys, oldValues, cleared } = clearing
  if (clearing.isMeanwhile || !effects.active) return
  effects.run(() => {
    for (const hold of oldKeys.calls()) whenNoLongerHidden(hold.scope, () => blankEarlierKey(hold))
    for (const it of cleared.values()) whenNoLongerHidden(it.scope, () => oldValues.blank(it))
  })
}

function whenNoLongerHidden(scope: AnyScope | undefined, callback: () => void): void {
  if (!scope || !isFull(scope) || !untracked(() => isScopeHidden(scope))) return
  watch(() => isScopeHidden(scope), callback, { once: true })
}
