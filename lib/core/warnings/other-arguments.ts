// `useUser(2)` gives user 1 while that scope is live, because the first call supplies the arguments.
import type { Blueprint } from '../lifetime/records'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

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
