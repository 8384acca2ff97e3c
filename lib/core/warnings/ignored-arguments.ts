// Arguments and keys that a call passes in vain.
import { getCurrentScope, isProxy, isRef, watch } from 'vue'
import type { Blueprint } from '../lifetime/records'
import { hashKey } from '../view/key'
import { isPlainObject } from '../view/shapes'
import { callSiteOf, captureStack, inFile } from './call-site'
import { warnOnce } from './warn-once'

// `useUser(2)` gives user 1 while that scope is live, because the first call supplies the arguments.

const MAX_LENGTH = 30

const isPrimitive = (value: unknown): boolean => Object(value) !== value

/** Objects and functions are left alone: equal ones are seldom the same. */
export function warnOfOtherArguments(
  handle: Pick<Blueprint, 'name'>,
  running: unknown[],
  given: unknown[],
): void {
  const differs = (value: unknown, index: number): boolean =>
    value !== undefined &&
    isPrimitive(value) &&
    isPrimitive(running[index]) &&
    !Object.is(value, running[index])
  if (!given.some(differs)) return
  warnOnce(
    handle,
    'other arguments',
    'my-arguments-are-ignored',
    () =>
      `it was called with (${list(given)}), and is running with (${list(running)})${inFile(callSiteOf())}`,
    'For one scope for each argument, use defineKeyed.',
  )
}

function list(args: unknown[]): string {
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? JSON.stringify(value) : isPrimitive(value) ? String(value) : '…'
  return args
    .map(textOf)
    .map((text) => (text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text))
    .join(', ')
}

// `useSearch(filters)` reads the reactive object once. Only a ref or getter is followed.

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
