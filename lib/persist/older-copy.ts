// A library may bundle release 0.3. Its `persist` finds this plugin, uses the members below, and
// reads and writes its entries by itself. The index lets a logout find those entries.
import type { Wipe } from '../core/handle/extension'
import type { LogoutListener } from '../core/lifetime/logouts'
import type { Run, Scope } from '../core/lifetime/records'
import type { Entry } from './entry'
import type { Listing } from './format'
import type { Services } from './services'
import type { PersistStorage } from './types'

interface Plugin extends Services {
  entryFor(scope: Scope, key: string, storage?: PersistStorage): Entry
  onLogout: LogoutListener
}

/**
 * The `clearLabel` of releases 0.3 and 0.4 announces no steps, but a wipe before its `meanwhile`
 * and one after. The returned function passes those on as steps, and says whether it has.
 */
export function hearOlderLogouts(plugin: Plugin): (wipe: Wipe) => boolean {
  const inMeanwhile = new Set<string>()
  return (wipe) => {
    if (!('label' in wipe)) return false
    const { label, isWaiting } = wipe
    if (isWaiting) inMeanwhile.add(label)
    else if (!inMeanwhile.delete(label)) return false
    plugin.onLogout({ type: isWaiting ? 'begin' : 'restart' }, { label })
    return true
  }
}

export function membersForOlderCopy(plugin: Plugin): object {
  const { storages } = plugin
  const entries = new Map<string, Entry>()
  return {
    report: plugin.report.bind(plugin),
    afterClear(label: string): unknown {
      const pending: unknown[] = []
      plugin.onLogout({ type: 'end', pending }, { label })
      return Promise.all(pending)
    },
    claim({ scope }: Run, ownKey: string, ownStorage?: PersistStorage): object {
      const entry = plugin.entryFor(scope, ownKey, ownStorage)
      const { key, storage } = entry
      const { labels, owner } = entry.claim!
      const [place] = Object.entries(storages.web()).find(([, it]) => it === storage) ?? ['other']
      const listing = { labels, owner, ...(storage !== storages.main && { storage: place }) }
      entries.set(key, entry)
      return { key, storage, listing, erasures: 0 }
    },
    erase(_: unknown, [key]: [string]): void {
      entries.get(key)!.condemn(() => true)
      storages.purge([entries.get(key)!])
    },
    index: {
      isBehind: () => false,
      update(edit: (listings: Map<string, Listing>) => void): unknown {
        const added = new Map<string, Listing>()
        edit(added)
        for (const [key, listing] of added) storages.index.list(key, listing, true)
        return added.size && storages.saveIndex()
      },
    },
  }
}
