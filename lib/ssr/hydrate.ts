import { stateOf, type Registry } from '../core/handle/registry'
import { fail, refuse } from '../core/lifetime/errors'
import { scopesOf } from '../core/lifetime/registry'
import { Hydration, hydrationOf } from './hydration'
import { identify, type CarryingRun, type Snapshot, type SnapshotEntry } from './snapshot'

/**
 * Hands the server's snapshot to a registry. Each scope takes its part when it first starts.
 *
 * @example
 * hydrate(registry, window.__STATE__)
 * app.use(registry).mount('#app')
 */
export function hydrate(registry: Registry, snapshot: Snapshot): void {
  const state = stateOf(registry, 'hydrate')
  const entries = readEntries(snapshot)
  const hydration = hydrationOf(state) ?? new Hydration()
  if (!state.extensions.includes(hydration)) state.extensions.push(hydration)
  for (const [address, entry] of entries) hydration.entries.set(address, entry)

  for (const scope of scopesOf(state)) {
    const run: CarryingRun = scope.run
    if (run.ended) continue
    run.enter(() => {
      hydration.onStart(run)
      run.carried?.forEach((carried, id) => hydration.restore(run, carried, id))
      if (scope.state === 'running') hydration.onResult(run)
    })
  }
}

function readEntries(snapshot: Snapshot): [string, SnapshotEntry][] {
  const version: unknown = snapshot?.version
  if (typeof version === 'number' && version !== 1) {
    const fix = process.env.NODE_ENV !== 'production' && 'Use the same release on both sides.'
    fail('hydrate', `the snapshot has format ${version}, and this release reads format 1`, fix)
  }
  const isEntry = (entry: SnapshotEntry | undefined): boolean =>
    typeof (entry?.id ?? entry?.name) === 'string' && Array.isArray(entry?.key ?? [])
  if (version !== 1 || !Array.isArray(snapshot.entries) || !snapshot.entries.every(isEntry)) {
    const fix =
      process.env.NODE_ENV !== 'production' && 'Pass what dehydrate() returned, already parsed.'
    refuse('hydrate', 'the second argument is not a snapshot', fix)
  }
  return snapshot.entries.map((entry) => [identify(entry), entry])
}
