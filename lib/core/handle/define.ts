import { newSlot, nextId } from '../lifetime/context'
import type { Callable } from '../view/shapes'
import { declareLabels, meanToEnd, stackAbove, warnings } from '../warnings/index'
import { checkOptions } from './check-options'
import { describe } from './describe'
import { type Definition, type Extension } from './extension'
import type { SharedOptions } from './types'

/** The `plugins` option. It comes last, so that plugins see what other extensions have done. */
const plugins: Extension = {
  name: 'plugins',
  onResult({ scope, result }) {
    for (const plugin of (scope.blueprint as Definition).options.plugins!)
      plugin(describe(scope), result)
  },
}

/** Makes the definition. Development checks what the user gave. */
export function define(
  composable: unknown,
  given: SharedOptions | undefined,
  ...extensions: Extension[]
): Definition {
  const options = { ...given, destroy: given?.destroy ?? true } as SharedOptions
  const name = options.name || (composable as Callable | undefined)?.name || undefined
  if (process.env.NODE_ENV !== 'production') {
    checkOptions(name, composable, given, options)
    extensions.push(warnings)
    declareLabels(name, options.labels)
    if (given?.destroy) meanToEnd(options)
  }
  const definition: Definition = {
    id: nextId(),
    slot: newSlot(),
    name,
    composable: composable as Callable,
    options,
    extensions: options.plugins ? [...extensions, plugins] : extensions,
  }
  if (process.env.NODE_ENV !== 'production') definition.source = stackAbove(2).split('\n')[0]
  return definition
}
