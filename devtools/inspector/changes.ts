import { computed, effectScope, toRaw, watch, type ComputedRef, type EffectScope } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { display, fingerprint, isCutShort, type Limits } from './display'
import { stateMembersOf } from './members'
import { contentsOf, isContainer, type Slot } from './slots'

/** Small, because every live scope's old and new values are kept this far. */
export const TIMELINE_LIMITS: Limits = { items: 20, depth: 4, values: 100 }
/** How many values of one member are watched for whether anything changed. */
const MAX_WATCHED = 250_000

export interface Change {
  member: string
  oldValue: unknown
  newValue: unknown
  note?: string
}

interface Seen {
  shown: unknown
  /** A new object whenever something has changed in a member that is too large to show. */
  stamp: object | undefined
}

/** Watches the state of the scopes it is given, for the timeline. */
export class ChangeWatcher {
  private readonly watched = new Map<ScopeInfo, EffectScope>()

  constructor(private readonly onChange: (scope: ScopeInfo, change: Change) => void) {}

  add(scope: ScopeInfo): void {
    if (this.watched.has(scope)) return
    const effects = effectScope(true)
    this.watched.set(scope, effects)
    effects.run(() =>
      watch(stateReader(scope), (now, before) => {
        for (const [member, { shown, stamp }] of now) {
          const old = before.get(member)
          const change = { member, oldValue: old?.shown, newValue: shown }
          if (fingerprint(old?.shown) !== fingerprint(shown)) this.onChange(scope, change)
          else if (stamp !== old?.stamp) {
            this.onChange(scope, { ...change, note: 'It changed beyond the part that is shown.' })
          }
        }
      }),
    )
  }

  remove(scope: ScopeInfo): void {
    this.watched.get(scope)?.stop()
    this.watched.delete(scope)
  }

  clear(): void {
    for (const scope of this.watched.keys()) this.remove(scope)
  }
}

function stateReader(scope: ScopeInfo): () => Map<string, Seen> {
  // A computed each, so that a large member is walked only when it has changed itself.
  const stamps = new Map<string, ComputedRef<object>>()
  const stampOf = (label: string): object => {
    const walk = (): object => readDeeply(stateMembersOf(scope).find((it) => it.label === label))
    if (!stamps.has(label)) stamps.set(label, computed(walk))
    return stamps.get(label)!.value
  }
  return () =>
    new Map(
      stateMembersOf(scope).map((member) => {
        const shown = display(member, TIMELINE_LIMITS)
        return [
          member.label,
          { shown, stamp: isCutShort(shown) ? stampOf(member.label) : undefined },
        ]
      }),
    )
}

function readDeeply(member: Slot | undefined): object {
  const queue = member ? [member] : []
  const seen = new Set<unknown>()
  for (const slot of queue) {
    try {
      const value = slot.read()
      if (!isContainer(value) || seen.has(toRaw(value))) continue
      seen.add(toRaw(value))
      for (const item of contentsOf(value, MAX_WATCHED - queue.length).slots) queue.push(item)
    } catch {
      // `display` shows a getter's error.
    }
  }
  return {}
}
