// `useSearch(filters)` reads the reactive object once. Only a ref or getter is followed.
import { getCurrentScope, isProxy, isRef, watch } from 'vue'
import type { Blueprint } from '../lifetime/records'
import { hashKey } from '../view/key'
import { isPlainObject } from '../view/shapes'
import { callSiteOf, captureStack, inFile } from './call-site'
import { warnOnce } from './warn-once'

function holdsReactive(key: unknown): boolean {
  const parts = new Set([key])
  for (const part of parts) {
    if (isProxy(part)) return true
    if (Array.isArray(part) || isPlainObject(part)) {
      for (const item of Object.values(part as object)) parts.add(item)
    }
  }
  return false
}

/** A reactive object that stays as it is makes a good key, so this waits for a change. */
export function watchFixedKey(handle: Pick<Blueprint, 'name'>, key: unknown): void {
  if (!getCurrentScope()?.active || isRef(key) || !holdsReactive(key)) return
  const { stack } = captureStack()
  const hash = (): string | undefined => {
    try {
      return hashKey(key)
    } catch {
      // It is no valid key, which the call itself reports.
      return undefined
    }
  }
  const warn = (): void =>
    warnOnce(
      handle,
      'changed key',
      'my-arguments-are-ignored',
      () =>
        `its key is a reactive object that has changed since the call${inFile(callSiteOf({ stack } as Error))}, ` +
        'and the view stays with the first key',
      'To follow the key, pass a getter, such as () => filters. To stay, pass a plain copy.',
    )
  // After the render, which may unmount the caller for that very change.
  watch(hash, warn, { flush: 'post', once: true })
}
