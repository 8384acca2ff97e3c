import { computed, type ComputedRef } from 'vue'
import { trackProgress } from '../../core/lifetime/notify'
import { awaitsResult } from '../../core/lifetime/state'
import { sourceOf } from './source'

/** How a scope's latest run is getting on. */
export interface Status {
  /** Whether the run is still awaited. */
  readonly pending: ComputedRef<boolean>
  /** What it failed with, or `undefined`. */
  readonly error: ComputedRef<unknown>
}

/**
 * The status of an async view, awaited or not. It follows resets, retries and the view's key.
 *
 * @example
 * const { pending, error } = useStatus(useSettings())
 */
export function useStatus(view: unknown): Status {
  const source = sourceOf(view, 'useStatus')
  const status = computed(() => {
    try {
      source.refresh?.()
    } catch (error) {
      // The view follows a key that cannot be started.
      return { pending: false, error }
    }
    const { scope } = source
    if (scope) trackProgress(scope)
    return { pending: !!scope && awaitsResult(scope), error: scope?.run.failure?.error }
  })
  return {
    pending: computed(() => status.value.pending),
    error: computed(() => status.value.error),
  }
}
