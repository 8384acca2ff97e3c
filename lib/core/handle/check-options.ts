// Development only.
import { refuse } from '../lifetime/errors'
import { warnOfUnknownOptions, type OptionNames } from '../warnings/index'
import type { SharedOptions } from './types'

export const isListOf = (value: unknown, type: string): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === type)

const fixes: Record<string, string> = {
  composable: 'Pass the function itself, without calling it.',
  options: 'Pass an object, such as { name: "cart" }.',
  name: 'Use a string.',
  destroy: 'Use true or false. Only useStateEffect also takes "custom".',
  destroyAfter: 'Use milliseconds from 0 to 2147483647, on a handle whose destroy is true.',
  pauseWhenUnused: 'Use true or false.',
  labels: 'Use an array of strings.',
  hydrate: 'Use true, false or an array of member names.',
  plugins: 'Use an array of functions.',
}

export const SHARED_OPTIONS: OptionNames<SharedOptions> = {
  name: true,
  destroy: true,
  destroyAfter: true,
  pauseWhenUnused: true,
  labels: true,
  hydrate: true,
  plugins: true,
}

/** `own` has the options that the definer adds to those of every handle. */
export function checkOptionNames(
  definer: string,
  composable: unknown,
  options: { name?: string | null; plugins?: readonly unknown[] } | undefined,
  own?: Record<string, true>,
): void {
  const name = options?.name || (composable as { name?: string } | undefined)?.name || undefined
  const reading = { taker: definer, isOpen: !!options?.plugins?.length }
  warnOfUnknownOptions(name, options, { ...SHARED_OPTIONS, ...own }, reading)
}

export function checkOptions(
  name: string | undefined,
  composable: unknown,
  given: unknown,
  options: SharedOptions,
): void {
  const { destroy, destroyAfter, labels = [], hydrate = true, plugins = [] } = options
  const check = (what: string, valid: boolean, cause = 'is invalid'): void => {
    if (!valid) refuse(name, `${what} ${cause}`, fixes[what])
  }
  refuseNameFirst(composable, given)
  check('composable', typeof composable === 'function', 'is not a function')
  check('options', typeof (given ?? options) === 'object')
  check('name', typeof (name ?? '') === 'string')
  check('destroy', typeof destroy === 'boolean')
  check('pauseWhenUnused', typeof (options.pauseWhenUnused ?? false) === 'boolean')
  check('labels', isListOf(labels, 'string'))
  check('hydrate', typeof hydrate === 'boolean' || isListOf(hydrate, 'string'))
  check('plugins', isListOf(plugins, 'function'))
  if (destroyAfter !== undefined) {
    // Beyond 31 bits, `setTimeout` fires at once.
    const inRange = typeof destroyAfter === 'number' && destroyAfter >= 0 && destroyAfter < 2 ** 31
    check('destroyAfter', inRange)
    check('destroyAfter', destroy!, 'needs destroy: true')
  }
}

/** `defineShared('cart', composable)`, which is Pinia's order. */
export function refuseNameFirst(first: unknown, second: unknown): void {
  if (typeof first !== 'string' || typeof second !== 'function') return
  const fix = `The name is an option here: pass (composable, { name: ${JSON.stringify(first)} }).`
  refuse(first, 'composable is not a function', fix)
}
