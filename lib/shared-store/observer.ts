import type { Ref } from 'vue'
import { message } from '../core/lifetime/errors'
import { warnOfUnknownOptions } from '../core/warnings/index'
import { watchWrites } from '../features/mutations/index'

/** One write to a store. */
export interface StoreMutation<State> {
  time: number
  name: string
  /** Such as `a.b[2]`. Absent when the whole value was replaced. */
  keyPath?: string
  oldValue: unknown
  newValue: unknown
  /** What `defineStore` was given. */
  data: State
  state: Ref<State>
  trace: string
  /** `typeof data`. */
  typeof: string
}

/** A plugin that only reads, and so fits a store of any narrower state. */
export type StoreObserver<State> = (
  state: Ref<State>,
  options: { name?: string },
  data: State,
) => void

/**
 * A store plugin that reports each write, in development only. `debug` also logs it.
 *
 * @example
 * defineStore({ a: 1 }, null, { plugins: [createSharedStoreMutationObserver({ onChange })] })
 */
export function createSharedStoreMutationObserver<State = unknown>(
  options: { debug?: boolean; onChange?(mutation: StoreMutation<State>): void } = {},
): StoreObserver<State> {
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions('createSharedStoreMutationObserver', options, {
      debug: true,
      onChange: true,
    })
  }
  return (state: Ref<State>, { name = 'anonymous' }: { name?: string }, data: State) =>
    watchWrites(state, ({ keyPath, ...write }) => {
      if (options.debug) {
        // As an argument, so that a `%` in a name or key is not taken for a format.
        console.debug('%s', message(name, `${keyPath || 'the state'} changed`), write)
      }
      const path = keyPath ? { keyPath } : {}
      options.onChange?.({ ...write, ...path, name, data, state, typeof: typeof data })
    })
}
