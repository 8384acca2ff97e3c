import { isOnServer } from '../../core/lifetime/context'
import { endUnused } from '../../core/lifetime/dispose'
import { warn } from '../../core/lifetime/errors'
import type { Blueprint, RegistryState, Scope } from '../../core/lifetime/records'
import { isLive } from '../../core/lifetime/state'
import { see } from '../../core/warnings/index'

/** One keyed handle's app-wide scopes in one registry, kept so that no read has to scan. */
export interface Tally {
  /** Each live scope, with the count that it adds to `subscribers`. */
  counts: Map<Scope, number>
  subscribers: number
  /** The scopes whose consumers wait for another try. */
  failed: Set<Scope>
  /** The scopes that stay without a consumer, longest unused first. */
  unused: Queue<Scope>
}

const tallies = new WeakMap<RegistryState, WeakMap<Blueprint, Tally>>()

export function tallyOf(registry: RegistryState, handle: Blueprint): Tally {
  let byHandle = tallies.get(registry)
  if (!byHandle) tallies.set(registry, (byHandle = new WeakMap()))
  let tally = byHandle.get(handle)
  if (!tally) {
    tally = { counts: new Map(), subscribers: 0, failed: new Set(), unused: new Queue() }
    byHandle.set(handle, tally)
  }
  return tally
}

export function recount(scope: Scope): void {
  if (scope.subtree) return
  const tally = tallyOf(scope.registry, scope.blueprint)
  const live = isLive(scope)
  const count = live ? scope.consumers.size : 0
  tally.subscribers += count - (tally.counts.get(scope) ?? 0)
  if (live) tally.counts.set(scope, count)
  else tally.counts.delete(scope)
  if (scope.state === 'failed') tally.failed.add(scope)
  else tally.failed.delete(scope)
  if (count || !live) tally.unused.delete(scope)
}

/** Notes an unused scope, and disposes the longest unused beyond `maxUnused`. */
export function noteUnused(scope: Scope): void {
  if (scope.subtree) return
  const { maxUnused } = scope.blueprint.options as { maxUnused?: number }
  const { unused } = tallyOf(scope.registry, scope.blueprint)
  if (maxUnused === undefined) {
    if (process.env.NODE_ENV !== 'production') warnOfPile(scope, unused)
    return
  }
  unused.add(scope)
  while (unused.size > maxUnused) {
    const oldest = unused.oldest!
    // A call with no consumer is about to return this view, which has to work.
    if (oldest === scope && !scope.claimed) return
    unused.delete(oldest)
    endUnused(oldest, 'evicted')
  }
}

const PILE = 100
const warned = new WeakSet<Blueprint>()

function warnOfPile(scope: Scope, unused: Queue<Scope>): void {
  const { blueprint } = scope
  const hasNoEnd = !scope.claimed && blueprint.options.destroyAfter === undefined
  if (!hasNoEnd || isOnServer(scope) || warned.has(blueprint)) return
  unused.add(scope)
  if (unused.size < PILE) return
  warned.add(blueprint)
  warn(
    blueprint.name,
    `${PILE} keys were started by click handlers, guards or the like, and nothing will end them`,
    'Give the handle maxUnused or destroyAfter, or hold each key with acquire() and release it.' +
      see('it-never-ends-a-memory-leak'),
  )
}

interface Link<T> {
  item: T
  older: Link<T> | undefined
  newer: Link<T> | undefined
}

/** A set that knows its oldest item. Finding that in a `Set` steps over every deleted one. */
class Queue<T> {
  private readonly links = new Map<T, Link<T>>()
  private first: Link<T> | undefined
  private last: Link<T> | undefined

  get size(): number {
    return this.links.size
  }

  get oldest(): T | undefined {
    return this.first?.item
  }

  /** An item that is there already keeps its place. */
  add(item: T): void {
    if (this.links.has(item)) return
    const link: Link<T> = { item, older: this.last, newer: undefined }
    if (this.last) this.last.newer = link
    else this.first = link
    this.links.set(item, (this.last = link))
  }

  delete(item: T): void {
    const link = this.links.get(item)
    if (!link) return
    this.links.delete(item)
    if (link.older) link.older.newer = link.newer
    else this.first = link.newer
    if (link.newer) link.newer.older = link.older
    else this.last = link.older
  }
}
