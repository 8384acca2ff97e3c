import { shallowRef, type App, type ObjectPlugin } from 'vue'
import { tryCaller } from '../core/caller/caller'
import { hostOf } from '../core/caller/hosts'
import { describe } from '../core/handle/describe'
import { extensionNamed } from '../core/handle/extension'
import { extend } from '../core/handle/keep-unused'
import { currentRun } from '../core/handle/use-lifetime'
import { hasDom, isOnServer } from '../core/lifetime/context'
import { fail } from '../core/lifetime/errors'
import { contextOf } from '../core/vue/app'
import { after } from '../core/vue/app-hooks'
import { inFile, noteSaved, outermostSite } from '../core/warnings/index'
import { checkArguments, checkOptions, warnIfIgnored } from './checks'
import type { StoringRegistry, StoringRun } from './integration'
import { watchHydration } from './page'
import { NAME, Persistence } from './persistence'
import { findWebStorages, orStandIn, type WebStorages } from './storages'
import { connectTabs } from './tabs'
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

/** Connects a persistence to its app, its registry and the page. */
function install(app: App, options: PersistenceOptions): void {
  const host = hostOf(contextOf(app))
  const findRegistry = (): StoringRegistry | undefined => app.runWithContext(tryCaller)?.registry
  let current = findRegistry()
  // A server has no storage, and a test registry has one in memory.
  if (!current || (current.testStorage ? !options.storage : !hasDom())) return
  const registry = (): StoringRegistry => current!
  const pageStorages = findWebStorages()
  const web = (): WebStorages => (registry().testStorage ? {} : pageStorages)
  const persistence = new Persistence(options.storage ?? orStandIn(() => localStorage), options, {
    host,
    registry,
    web,
  })
  const hydration = watchHydration(app, host, {
    registry,
    onBegin: () => persistence.showServerValues(),
    onEnd: () => persistence.showStoredValues(),
  })
  Object.assign(persistence, hydration)

  let remove = extend(current, persistence)
  const listening = new AbortController()
  // A registry may be installed after this plugin.
  after(app, 'use', () => {
    const next = findRegistry()!
    if (next === current) return
    remove()
    current = next
    if (options.storage || !next.testStorage) remove = extend(next, persistence)
  })
  after(app, 'unmount', () => {
    persistence.erasing.sweepNow()
    remove()
    listening.abort()
  })
  if (process.env.NODE_ENV !== 'production') warnIfIgnored(persistence, registry)
  if (!hasDom()) return
  persistence.tell = connectTabs(persistence.prefix, listening.signal, persistence)
  // This tab may have shown another page during a logout.
  persistence.erasing.sweepSession()
}
