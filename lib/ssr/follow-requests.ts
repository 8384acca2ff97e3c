import type { Situation } from '../core/caller/find-registry'
import { context, isRendering } from '../core/lifetime/context'
import { message } from '../core/lifetime/errors'
import { hasAwaited } from '../core/vue/instance'
import { hookEveryEffect } from '../core/vue/turns'
import type { RequestStorage } from './request-storage'
import { Turn, Turns } from './turns'

/** Makes each call belong to the request that the storage names, or to none where that is unsure. */
export function followRequests(storage: RequestStorage): void {
  if (context.findRequest) return
  const turns = new Turns(storage)
  if (hookEveryEffect(turns)) {
    context.findRequest = (situation: Situation) => {
      const store = storage.getStore()
      const request = turns.currentRequest()
      return !request && store instanceof Turn && mayMislead(situation, store.interruptedAt)
        ? null
        : request?.registry
    }
    return
  }
  // Any code may be a watcher's, running in another request's async context.
  context.findRequest = (situation: Situation) =>
    storage.getStore() && mayMislead(situation) ? null : undefined
  const cause =
    "this version of Vue hides its watchers' requests, so a handle that is called in a watcher " +
    'or after an await throws'
  console.error(
    message('withRegistry', cause, 'Update vue-lifetimes, or use registry.run() there.'),
  )
}

/** Whether the frame, app or component that is current may be another request's. */
function mayMislead(situation: Situation, interruptedAt?: number): boolean {
  const { frame, contextHost, instance, home } = situation
  if (interruptedAt) return !frame || frame.order < interruptedAt
  return !frame && !contextHost && !!instance && hasAwaited(instance) && isRendering(home!)
}
