import {
  definitionOfScope,
  extensionNamed,
  isResetBy,
  type Definition,
  type Extension,
  type Wipe,
} from '../core/handle/extension'
import { nextId } from '../core/lifetime/context'
import { warn } from '../core/lifetime/errors'
import type { RegistryState, Run, Scope, Slot } from '../core/lifetime/records'
import { storeStateTest } from '../core/view/stores'
import { onStop } from '../core/vue/effect-scope'
import type { StoringRun } from '../persist/integration'
import { applySnapshot, isDerivedAt } from './apply'
import { decides, scopesBehind } from './relays'
import {
  addressOf,
  allowedMembers,
  crosses,
  failDuplicate,
  formatPath,
  identify,
  type SnapshotEntry,
} from './snapshot'

const NAME = 'hydration'

export const hydrationOf = (registry: RegistryState): Hydration | undefined =>
  extensionNamed(registry, NAME) as Hydration | undefined

/** Takes a run's own entry without an id, and a `hydrated` value's with one. */
type Claim = (id?: string) => SnapshotEntry | undefined

/** A snapshot's entries that no scope has taken yet. */
export class Hydration implements Extension {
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
