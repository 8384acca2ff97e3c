import {
  definitionOfScope,
  extensionNamed,
  isResetBy,
  type Definition,
  type Extension,
  type Wipe,
} from '../core/handle/extension'
import { stateOf, type Registry } from '../core/handle/registry'
import { nextId } from '../core/lifetime/context'
import { fail, refuse, warn } from '../core/lifetime/errors'
import type { RegistryState, Run, Scope, Slot } from '../core/lifetime/records'
import { scopesOf } from '../core/lifetime/registry'
import { storeStateTest } from '../core/view/stores'
import { onStop } from '../core/vue/effect-scope'
import type { StoringRun } from '../persist/integration'
import { applySnapshot, isDerivedAt } from './apply'
import {
  addressOf,
  allowedMembers,
  crosses,
  decides,
  failDuplicate,
  formatPath,
  identify,
  scopesBehind,
  type CarryingRun,
  type Snapshot,
  type SnapshotEntry,
} from './snapshot'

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

const NAME = 'hydration'

export const hydrationOf = (registry: RegistryState): Hydration | undefined =>
  extensionNamed(registry, NAME) as Hydration | undefined

/** Takes a run's own entry without an id, and a `hydrated` value's with one. */
type Claim = (id?: string) => SnapshotEntry | undefined

/** A snapshot's entries that no scope has taken yet. */
class Hydration implements Extension {
  readonly name = NAME
  readonly entries = new Map<string, SnapshotEntry>()
  /** Who took each name's entry, and when, as a tick of `nextId`. */
  private readonly takers = new Map<string, { definition: Definition; at: number }>()
  private readonly claims = new WeakMap<Run, Claim>()
  private copies = new WeakMap<object, object>()
  /** What has been reset or disposed, maybe before it started. It must come up fresh. */
  private readonly wiped = new Set<Definition | Slot>()
  private readonly groupWipes: Wipe[] = []

  onStart(run: Run): void {
    const { scope } = run
    if (!crosses(scope)) return
    const definition = definitionOfScope(scope)
    const { name } = definition.options
    const taker = name === undefined ? undefined : this.takers.get(name)
    // A handle that was defined after the entry was taken comes from a saved file, and is no duplicate.
    if (taker && taker.definition !== definition && definition.id < taker.at) failDuplicate(name)
    if (!this.entries.size) return

    const isStale = this.isStale(scope)
    const taken = new Map<string, SnapshotEntry>()
    const take: Claim = (id) => {
      const address = identify(addressOf(scope, id))
      const entry = this.entries.get(address)
      if (!entry) return
      this.entries.delete(address)
      taken.set(address, entry)
      if (name && !taker) this.takers.set(name, { definition, at: nextId() })
      return isStale ? undefined : entry
    }
    // Taken now, so that it is gone even if an async run is disposed before it has a result.
    const own = take()
    this.claims.set(run, (id) => (id === undefined ? own : take(id)))
    onStop(run.effects, () => {
      // A first run that threw has no view, and leaves its entries for the next try.
      if (!scope.view.root) taken.forEach((entry, address) => this.entries.set(address, entry))
      else if (this.entries.size && taken.size) this.wiped.add(scope.slot)
    })
  }

  onResult(run: Run): void {
    this.restore(run, run.result)
  }

  onWipe(wipe: Wipe): void {
    if (!this.entries.size) return
    if ('target' in wipe) this.wiped.add(wipe.target)
    else this.groupWipes.push(wipe)
  }

  onClear(): void {
    for (const kept of [this.entries, this.takers, this.wiped]) kept.clear()
    this.groupWipes.length = 0
    this.copies = new WeakMap()
  }

  restore(run: Run, state: unknown, id?: string): void {
    const entry = this.claims.get(run)?.(id)
    if (!entry) return
    const { scope } = run
    run.inherited = true
    const isStoreState = storeStateTest(scope)
    // Through a view, the server's value would reach a scope that has been reset since.
    const isOffLimits = (member: unknown): boolean =>
      isStoreState(member) ||
      scopesBehind(member).some(
        (other) => other !== scope && (decides(other) || this.isStale(other)),
      )
    const allowed = id === undefined ? allowedMembers(scope) : undefined
    const putBack = (run as StoringRun).stored?.map((it) => it.beforeSnapshot())
    applySnapshot(state, entry.value, { copies: this.copies, isOffLimits, allowed })
    putBack?.forEach((it) => it())
    if (process.env.NODE_ENV !== 'production') warnOfFixedValues(scope, state, entry)
  }

  private isStale(scope: Scope): boolean {
    const definition = definitionOfScope(scope)
    return (
      scope.runs > 1 ||
      this.wiped.has(definition) ||
      this.wiped.has(scope.slot) ||
      this.groupWipes.some((wipe) => isResetBy(wipe, definition, scope.slot))
    )
  }
}

function warnOfFixedValues(scope: Scope, state: unknown, { derived, id }: SnapshotEntry): void {
  const fixed = derived?.filter((keys) => !isDerivedAt(state, keys))
  if (!fixed?.length) return
  warn(
    scope.blueprint.name,
    `${fixed.map((keys) => formatPath(keys, id)).join(', ')} was a getter, computed or ref on the server, and arrives as a fixed value`,
    'Keep plain data in state, and derive from it in a computed that the composable returns.',
  )
}
