import { shallowRef, type ObjectPlugin } from 'vue'
import { describe } from '../core/handle/describe'
import { extensionNamed } from '../core/handle/extension'
import { extend } from '../core/handle/keep-unused'
import { currentRun } from '../core/handle/use-lifetime'
import { isOnServer } from '../core/lifetime/context'
import { fail } from '../core/lifetime/errors'
import { inFile, noteSaved, outermostSite } from '../core/warnings/index'
import { checkArguments, checkOptions } from './checks'
import { install } from './install'
import type { StoringRegistry, StoringRun } from './integration'
import { NAME, Persistence } from './persistence'
import type {
  Persisted,
  PersistenceOptions,
  PersistOptions,
  PersistStorage,
  StoredData,
} from './types'

export type { Persisted, PersistenceOptions, PersistOptions, PersistStorage, StoredData }

/**
 * A Vue plugin that `persist` needs, installed once.
 *
 * @example
 * app.use(createPersistence({ syncLabels: ['session'] }))
 */
export function createPersistence(options: PersistenceOptions = {}): ObjectPlugin<[]> {
  if (process.env.NODE_ENV !== 'production') checkOptions(options)
  return { install: (app) => install(app, options) }
}

/**
 * Inside a shared composable, keeps a ref, a reactive object or a plain object of those in
 * storage. A reset of the scope erases it.
 *
 * @example
 * const items = ref<Item[]>([])
 * persist('cart', items)
 */
export function persist<State extends object>(
  key: string,
  state: State,
  options: PersistOptions<NoInfer<StoredData<State>>> = {},
): Persisted {
  const run: StoringRun = currentRun('persist')
  const { scope } = run
  const registry: StoringRegistry = scope.registry
  if (process.env.NODE_ENV !== 'production') checkArguments(scope, key, state, options)
  const refuse = (cause: string, fix: string | false): never =>
    fail(scope.blueprint.name, `persist('${key}') ${cause}`, fix)
  if (scope.subtree) {
    refuse('is in a private scope', process.env.NODE_ENV !== 'production' && 'Use a keyed handle.')
  }
  if (isOnServer(scope) || run.ended) {
    return {
      ready: shallowRef(false),
      loaded: Promise.resolve(),
      error: shallowRef(),
      flush: async () => {},
    }
  }
  const { testStorage } = registry
  if (testStorage && !extensionNamed(registry, NAME)) {
    const site = { host: scope.host, registry: () => registry, web: () => ({}) }
    extend(registry, new Persistence(testStorage, {}, site))
  }
  const persistence =
    (extensionNamed(registry, NAME) as Persistence | undefined) ??
    refuse(
      'needs app.use(createPersistence())',
      process.env.NODE_ENV !== 'production' &&
        `It was called too early${inFile(outermostSite())}. Install the plugin before that call.`,
    )
  if (!('bind' in persistence)) refuse('needs the createPersistence of release 0.4 or later', false)
  const isReplaced = testStorage && globalThis.Storage && options.storage instanceof Storage
  const storage = isReplaced ? testStorage : options.storage
  const binding = persistence.bind(run, key, state, { ...(options as PersistOptions), storage })
  ;(run.stored ??= []).push(binding)
  if (process.env.NODE_ENV !== 'production') noteSaved(run, state)
  // Here and not in `describe`, which every app pays for.
  Object.assign(describe(scope), { stored: run.stored.map((it) => it.info) })
  return binding.persisted
}
