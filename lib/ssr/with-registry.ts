import { stateOf, type Registry } from '../handle/registry'
import { context } from '../lifetime/context'
import { checkFunction, fail } from '../lifetime/errors'
import { aroundEveryWatcher } from '../vue/turns'
import { requestStorage, type RequestStorage } from './request-storage'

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
  return storage.run({ registry: state }, () => registry.run(fn))
}

/** Makes calls, and watchers' turns, belong to the request that the storage names. */
export function followRequests(storage: RequestStorage): void {
  if (context.findRequest) return
  context.findRequest = () => storage.getStore()?.registry
  aroundEveryWatcher(() => {
    const request = storage.getStore()
    return () => {
      try {
        if (storage.getStore() !== request) storage.enterWith(request)
      } catch {
        // Some edge runtimes cannot. The manual says what that leaves open.
      }
    }
  })
}
