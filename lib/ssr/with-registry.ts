import { stateOf, type Registry } from '../core/handle/registry'
import { checkFunction, fail } from '../core/lifetime/errors'
import { currentFrame } from '../core/lifetime/frames'
import { followRequests } from './follow-requests'
import { requestStorage, type Request } from './request-storage'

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
