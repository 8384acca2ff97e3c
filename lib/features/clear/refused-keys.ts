// A cached page holds the key of Ada's order, which the server refuses to all others. If each
// `clearLabel` tried it again, each would reject, and a login that awaits one would never succeed.
import { watch } from 'vue'
import { isFull, type AnyScope } from '../../core/lifetime/both-entries'
import { isScopeHidden } from '../../core/lifetime/holders'
import { guard } from '../../core/lifetime/notify'
import type { Scope } from '../../core/lifetime/records'
import { retry } from '../../core/lifetime/start'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'
import { holdsOn } from './key-holds'

/** Whether it is a key whose last run failed, and only cached pages hold it. */
export function isRefusedKey(scope: AnyScope): boolean {
  if (!isFull(scope) || !scope.run.failure) return false
  return holdsOn(scope).length > 0 && untracked(() => isScopeHidden(scope))
}

export function startWhenShown(scope: Scope): void {
  const start = (): void => {
    if (scope.state === 'failed') retry(scope, [])
    else scope.reset?.resume?.(scope)
  }
  const startIfHeld = (): unknown => scope.consumers.size && guard(scope, start)
  // After the flush, in which the page may move to another key. Losing its consumers ends this too.
  detachedScope().run(() =>
    watch(() => isScopeHidden(scope), startIfHeld, { flush: 'post', once: true }),
  )
}
