// Vue runs a computed or a watcher again outside its component, so a call there has no consumer.
import { getCurrentWatcher, hasInjectionContext, nextTick } from 'vue'
import type { Blueprint } from '../lifetime/records'
import { currentReader } from '../vue/readers'
import { callSiteOf, captureStack, inFile } from './call-site'
import { warnOnce } from './warn-once'

const noted = /* @__PURE__ */ new WeakSet<object>()

/** For a call of a plain handle that has no consumer, in either entry. */
export function watchLateCall(
  handle: Pick<Blueprint, 'name' | 'options'>,
  scope: { claimed?: boolean },
  isLive: () => boolean,
): void {
  const { destroy = true, destroyAfter } = handle.options
  if (scope.claimed || !destroy || destroyAfter !== undefined || noted.has(scope)) return
  if (hasInjectionContext() || !(getCurrentWatcher() ?? currentReader())) return
  noted.add(scope)
  const { stack } = captureStack()
  const check = (): void => {
    if (scope.claimed || !isLive()) return
    warnOnce(
      handle,
      'late call',
      'it-never-ends-a-memory-leak',
      () =>
        `a computed or watcher called it outside setup()${inFile(callSiteOf({ stack } as Error))}, ` +
        'so nothing holds the scope and nothing will end it',
      'Call it in setup(), or through useWhile(condition, () => ...). If it is meant to stay, give it destroy: false.',
    )
  }
  // The same change may mount a component that holds it.
  queueMicrotask(() => void nextTick().then(check, check))
}
