import type { ScopeInfo, ScopePlugin } from '../../core/handle/types'
import { refuse } from '../../core/lifetime/errors'
import { warnOfUnknownOptions } from '../../core/warnings/index'
import { watchWrites } from './watch-writes'

export { watchWrites }

/** One write to a scope's state. */
export interface Mutation {
  scope: ScopeInfo
  /** Such as `a.b[2]`. Empty when the result is one ref and its value was replaced. */
  keyPath: string
  oldValue: unknown
  newValue: unknown
  /** As `Date.now()` gave it. */
  time: number
  /** The stack of the write. */
  trace: string
}

/**
 * A plugin that reports each write to the state that a composable returns. In development only:
 * it walks the whole state on every write.
 *
 * @example
 * defineShared(useCart, { plugins: [observeMutations({ onChange: console.log })] })
 */
export function observeMutations(options: { onChange(mutation: Mutation): void }): ScopePlugin {
  if (typeof options?.onChange !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Pass { onChange(mutation) { ... } }.'
    refuse('observeMutations', 'onChange is not a function', fix)
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions('observeMutations', options, { onChange: true })
  }
  return (scope, result) => watchWrites(result, (write) => options.onChange({ scope, ...write }))
}
