// Connects a persistence to its app, its registry and the page.
import type { App } from 'vue'
import { tryCaller } from '../core/caller/caller'
import { hostOf } from '../core/caller/hosts'
import { extend } from '../core/handle/keep-unused'
import { hasDom } from '../core/lifetime/context'
import { contextOf } from '../core/vue/app'
import { after } from '../core/vue/app-hooks'
import { warnIfIgnored } from './checks'
import type { StoringRegistry } from './integration'
import { findWebStorages, orStandIn } from './outage'
import { watchHydration } from './page'
import { Persistence } from './persistence'
import type { WebStorages } from './storages'
import { connectTabs } from './tabs'
import type { PersistenceOptions } from './types'

export function install(app: App, options: PersistenceOptions): void {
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
