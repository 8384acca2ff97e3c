import { newSlot, nextId } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import type { Callable } from '../view/shapes'
import { declareLabels, meanToEnd, warnings } from '../warnings/index'
import { describe } from './describe'
import { definitionOfScope, type Definition, type Extension } from './extension'
import { stackAbove } from './stack'
import type { SharedOptions } from './types'

/** The `plugins` option. It comes last, so that plugins see what other extensions have done. */
const plugins: Extension = {
  name: 'plugins',
  onResult({ scope, result }) {
    for (const plugin of definitionOfScope(scope).options.plugins!) plugin(describe(scope), result)
  },
}

/** Checks what the user gave and makes the definition. */
export function define(
  composable: unknown,
  given: SharedOptions | undefined,
  ...extensions: Extension[]
): Definition {
  const options = { ...given, destroy: given?.destroy ?? true } as SharedOptions
  const name = options.name || (composable as Callable | undefined)?.name || undefined
  checkOptions(name, composable, given, options)
  if (process.env.NODE_ENV !== 'production') {
    extensions.push(warnings)
    declareLabels(name, options.labels)
    if (given?.destroy) meanToEnd(options)
  }
  return {
    id: nextId(),
    slot: newSlot(),
    name,
    composable: composable as Callable,
    options,
    extensions: options.plugins ? [...extensions, plugins] : extensions,
    source: process.env.NODE_ENV !== 'production' ? stackAbove(2)?.split('\n')[0] : undefined,
  }
}

const isListOf = (value: unknown, type: string): boolean =>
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

function checkOptions(
  name: string | undefined,
  composable: unknown,
  given: unknown,
  options: SharedOptions,
): void {
  const { destroy, destroyAfter, labels = [], hydrate = true, plugins = [] } = options
  const check = (what: string, valid: boolean, cause = 'is invalid'): void => {
    if (!valid) {
      const fix = process.env.NODE_ENV !== 'production' && fixes[what]
      fail(name, `${what} ${cause}`, fix, TypeError)
    }
  }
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
