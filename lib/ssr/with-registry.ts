import type { Situation } from '../core/caller/find-registry'
import { stateOf, type Registry } from '../core/handle/registry'
import { context, isRendering } from '../core/lifetime/context'
import { checkFunction, fail, message } from '../core/lifetime/errors'
import { currentFrame } from '../core/lifetime/frames'
import { hasAwaited } from '../core/vue/instance'
import { hookEveryEffect } from '../core/vue/turns'
import { requestStorage, type Request, type RequestStorage } from './request-storage'
import { Turn, Turns } from './turns'

/**
 * Runs `fn`, and all that it awaits or schedules, as that registry's request.
 *
 * @example
 * const html = await withRegistry(registry, () => renderToString(createSSRApp(App).use(registry)))
 */
export function withRegistry<T>(registry: Registry, fn: () => T): T {
  const state = stateOf(registry, 'withRegistry')
  checkFunction(fn, 'withRegistry', 'the second argument')
  const storage =
    requestStorage() ??
    fail(
      'withRegistry',
      'this runtime has no AsyncLocalStorage',
      process.env.NODE_ENV !== 'production' &&
        'It is for servers. Use Node 20.16 or later, or set globalThis.AsyncLocalStorage. ' +
          'Without it, carry the registry across each await with registry.run().',
    )
  followRequests(storage)
  const request: Request = { registry: state }
  return storage.run(request, () =>
    registry.run(() => {
      request.opening = currentFrame()
      return fn()
    }),
  )
}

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
