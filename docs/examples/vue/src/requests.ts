// Two ordinary composables, which give a request its loading and error states.
import { reactive, ref, type Ref } from 'vue'
import { useLifetime } from 'vue-lifetimes'
import { api } from './api'

export interface Progress {
  isPending: boolean
  error: string
}

/** Wraps a request. `attempt` resolves to `undefined` if it fails, or if one is under way. */
export function useAttempt(): {
  progress: Progress
  attempt<T>(request: () => Promise<T>): Promise<T | undefined>
} {
  const progress = reactive({ isPending: false, error: '' })

  async function attempt<T>(request: () => Promise<T>): Promise<T | undefined> {
    if (progress.isPending) return
    Object.assign(progress, { isPending: true, error: '' })
    try {
      return await request()
    } catch (error) {
      progress.error = (error as Error).message
    } finally {
      progress.isPending = false
    }
  }
  return { progress, attempt }
}

/** For use inside a shared composable. Loads at once, and gives up when the run ends. */
export function useResource<T>(path: string): {
  data: Ref<T | undefined>
  loading: Progress
  load(): Promise<void>
} {
  const { signal } = useLifetime()
  const { progress: loading, attempt } = useAttempt()
  const data = ref<T>()

  async function load(): Promise<void> {
    data.value = (await attempt(() => api<T>(path, { signal }))) ?? data.value
  }
  void load()
  return { data, loading, load }
}
