// Vue has no public way to make an instance the current one again.
import { onErrorCaptured } from 'vue'
import type { Instance } from './instance'

/** Calls `task` untracked, with the instance as the current one and its effect scope active. */
export function enter<T>(instance: Instance & { ec?: (() => void)[] }, task: () => T): T {
  const { ec } = instance
  let result!: T
  let failure: { error: unknown } | undefined
  // Vue wraps each hook to do just that. So we register one in a list of its own, and call it.
  instance.ec = []
  onErrorCaptured(() => {
    try {
      result = task()
    } catch (error) {
      // Vue would send it to the app, and it belongs to the caller.
      failure = { error }
    }
  }, instance)
  const [wrapped] = instance.ec
  instance.ec = ec
  wrapped!()
  if (failure) throw failure.error
  return result
}
