import { isRef, type Ref } from 'vue'
import { definitionOfScope, kindOf } from '../core/handle/extension'
import type { SharedOptions } from '../core/handle/types'
import { fail } from '../core/lifetime/errors'
import type { Run, Scope } from '../core/lifetime/records'
import { cellOf } from '../core/view/cell'
import { joinPath } from '../core/view/walk'
import { propertyBehind } from '../core/vue/refs'
import { parseKey } from '../features/keyed/index'

/** The state of one scope, or one value that it carried with `hydrated`. */
export interface SnapshotEntry {
  /** The handle's explicit name. Absent only for a `hydrated` value of an unnamed handle. */
  name?: string
  /** For a keyed handle: a list of the one key, because `undefined` is a key too. */
  key?: [unknown]
  /** For a `hydrated` value: the key given there. */
  id?: string
  value: unknown
  /** In development: where the value has what a getter, computed or ref gave, key by key. */
  derived?: unknown[][]
}

/** What the server hands to the browser. Plain data, for `devalue` to serialise. */
export interface Snapshot {
  /** The format. Every later release reads it. */
  version: 1
  entries: SnapshotEntry[]
}

type Address = Omit<SnapshotEntry, 'value' | 'derived'>

/** A run, with what its composable passed to `hydrated`. */
export type CarryingRun = Run & { carried?: Map<string, Ref | object> }

export const optionsOf = (scope: Scope): SharedOptions => definitionOfScope(scope).options

/** Whether its state may cross at all. A private scope has no address that both sides agree on. */
export const crosses = (scope: Scope): boolean =>
  !scope.subtree && optionsOf(scope).hydrate !== false

export function addressOf(scope: Scope, id?: string): Address {
  const address: Address = {}
  const { name } = optionsOf(scope)
  const keyOf = kindOf(definitionOfScope(scope))?.keyOf
  if (name) address.name = name
  if (keyOf) address.key = [keyOf(scope)]
  if (id !== undefined) address.id = id
  return address
}

export const formatPath = (keys: unknown[], id = ''): string => keys.reduce<string>(joinPath, id)

const hashOf = ({ name, key }: Address): string | undefined => key && parseKey(key[0], name).hash

export const identify = (address: Address): string =>
  JSON.stringify([address.name, hashOf(address), address.id])

/** The members that `hydrate: [...]` allows, or `undefined` for all. */
export function allowedMembers(scope: Scope): readonly string[] | undefined {
  const { hydrate } = optionsOf(scope)
  return typeof hydrate === 'object' ? hydrate : undefined
}

export const failDuplicate = (name: string | undefined): never =>
  fail(
    name,
    'two handles have this name',
    process.env.NODE_ENV !== 'production' && 'Rename one, or give it hydrate: false.',
  )

// State that one scope returns may be another's, handed on through a view.

/** The real value behind however many views. */
export function unwrapViews(value: unknown): unknown {
  const cell = cellOf(value)
  return cell ? unwrapViews(cell.source) : value
}

/** The scopes through whose views it comes, also as a ref that `toRef` made of a view. */
export function scopesBehind(value: unknown): Scope[] {
  const cell = cellOf(value)
  if (!cell) return isRef(value) ? scopesBehind(propertyBehind(value)?.[0]) : []
  const { scope } = cell.owner as { scope?: Scope }
  return [...(scope ? [scope] : []), ...scopesBehind(cell.source)]
}

/** Whether its options keep some of its state on the server. */
export const withholds = (scope: Scope): boolean => (optionsOf(scope).hydrate ?? true) !== true

/** Whether it is for this scope to say what of its state is sent. */
export const decides = (scope: Scope): boolean => !!optionsOf(scope).name || withholds(scope)
