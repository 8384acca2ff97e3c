import { shallowRef, type App, type ObjectPlugin } from 'vue'
import { tryCaller } from '../caller/caller'
import { hostOf } from '../caller/hosts'
import { describe } from '../handle/describe'
import { extensionNamed } from '../handle/extension'
import { extend } from '../handle/keep-unused'
import { currentRun } from '../handle/use-lifetime'
import { hasDom } from '../lifetime/context'
import { fail, message } from '../lifetime/errors'
import { reportToApp } from '../lifetime/notify'
import type { Host, RegistryState } from '../lifetime/records'
import { isOnServer } from '../lifetime/side'
import { contextOf } from '../vue/app'
import { bind } from './binding'
import { checkArguments, checkOptions } from './checks'
import { waitForHydration } from './page'
import { createPersistenceState, isWebStorage, NAME, type Persistence } from './persistence'
import { connectTabs } from './tabs'
import type {
  Persisted,
  PersistenceOptions,
  PersistOptions,
  PersistStorage,
  StoredData,
} from './types'

export type { Persisted, PersistenceOptions, PersistOptions, PersistStorage, StoredData }

const reporterFor =
  (host: Host): Persistence['report'] =>
  (scope, what, cause) => {
    const error = new Error(message(scope ? scope.blueprint.name : NAME, `${what}: ${cause}`), {
      cause,
    })
    scope?.registry.observer?.emit(scope, 'error', { error })
    reportToApp({ host }, error, NAME)
  }

/** Naming `localStorage` throws where it is forbidden. Then each use does. */
function defaultStorage(): PersistStorage {
  try {
    return localStorage
  } catch (error) {
    const refuse = (): never => {
      throw error
    }
    return { getItem: refuse, setItem: refuse, removeItem: refuse }
  }
}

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

function install(app: App, { storage, prefix = '', syncLabels = [] }: PersistenceOptions): void {
  const host = hostOf(contextOf(app))
  const findRegistry = (): RegistryState | undefined => app.runWithContext(tryCaller)?.registry
  let registry = findRegistry()
  // A server has no storage, and a test registry has one in memory.
  if (!registry || (registry.testStorage ? !storage : !hasDom())) return
  const report = reporterFor(host)
  const persistence = createPersistenceState(
    storage ?? defaultStorage(),
    prefix,
    syncLabels,
    report,
  )
  let remove = extend(registry, persistence)
  const { use, unmount } = app
  // A registry may be installed after this plugin.
  app.use = (...args: Parameters<App['use']>): App => {
    use(...args)
    remove()
    registry = findRegistry()!
    if (storage || !registry.testStorage) remove = extend(registry, persistence)
    return app
  }
  const listening = new AbortController()
  app.unmount = (): void => {
    unmount()
    remove()
    listening.abort()
  }
  if (!hasDom()) return

  Object.assign(persistence, waitForHydration(app, host))
  const { entries } = persistence
  persistence.tabs = connectTabs(prefix, syncLabels, listening.signal, {
    registry: () => registry!,
    onChange: (key) =>
      key ? entries.get(key)?.live?.read() : entries.forEach((it) => it.live?.read()),
    onHide: () => entries.forEach((it) => it.live?.write()),
    onError: (error) => report(undefined, 'could not follow another tab', error),
  })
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
  const run = currentRun('persist')
  const { scope } = run
  const { registry } = scope
  if (process.env.NODE_ENV !== 'production') checkArguments(scope, key, state, options)
  const refuse = (cause: string, fix: string | false): never =>
    fail(scope.blueprint.name, `persist('${key}') ${cause}`, fix)
  if (scope.subtree) {
    refuse('is in a private scope', process.env.NODE_ENV !== 'production' && 'Use a keyed handle.')
  }
  if (isOnServer(scope) || run.ended) {
    return { ready: shallowRef(false), error: shallowRef(), flush: async () => {} }
  }
  const { testStorage } = registry
  if (testStorage && !extensionNamed(registry, NAME)) {
    extend(registry, createPersistenceState(testStorage, '', [], reporterFor(scope.host)))
  }
  const persistence =
    (extensionNamed(registry, NAME) as Persistence | undefined) ??
    refuse(
      'needs app.use(createPersistence())',
      process.env.NODE_ENV !== 'production' && 'Install the plugin before the first call.',
    )
  const storage = testStorage && isWebStorage(options.storage) ? testStorage : options.storage
  const entry = persistence.claim(run, key, storage)
  const persisted = bind(run, state, entry, persistence, options as PersistOptions)
  // Here and not in `describe`, which every app pays for.
  Object.assign(describe(scope), { stored: run.stored!.map((it) => it.info) })
  return persisted
}
