import { stateOf, type Registry } from '../core/handle/registry'
import { checkFunction, refuse } from '../core/lifetime/errors'
import type { Blueprint, Scope } from '../core/lifetime/records'
import { scopesOf } from '../core/lifetime/registry'
import { isUnderWay } from '../core/lifetime/state'
import { omitted } from '../core/view/walk'
import { warnOfUnknownOptions } from '../core/warnings/index'
import { Secrets } from './secrets'
import {
  addressOf,
  allowedMembers,
  crosses,
  failDuplicate,
  identify,
  optionsOf,
  type CarryingRun,
  type Snapshot,
  type SnapshotEntry,
} from './snapshot'
import { StateReader, type Reading } from './state-reader'

/** The options of `dehydrate`. */
export interface DehydrateOptions {
  /** Lets through, untouched, each object that your serialiser handles by itself. */
  serializable?(value: unknown): unknown
  /** Sends only the handles that have a `hydrate` option. */
  optIn?: boolean
}

/**
 * Copies the writable state of a registry's explicitly named scopes, for `hydrate` in the browser.
 *
 * @example
 * const html = await renderToString(app)
 * const state = devalue.uneval(dehydrate(registry))
 */
export function dehydrate(registry: Registry, options?: DehydrateOptions): Snapshot {
  return createSnapshot(registry, options, (error) => {
    throw error
  })
}

/** If `onError` returns, the scope that cannot be sent is left out. */
export function createSnapshot(
  registry: Registry,
  options: DehydrateOptions | undefined,
  onError: (error: unknown) => void,
): Snapshot {
  const scopes = scopesOf(stateOf(registry, 'dehydrate'))
  const { serializable, optIn } = checkOptions(options)
  const reading: Reading = { copies: new Map(), secrets: new Secrets(scopes), serializable }
  const handles = new Map<string, Blueprint>()
  const entries = new Map<string, SnapshotEntry>()

  for (const scope of scopes) {
    const { name, hydrate } = optionsOf(scope)
    if (!isUnderWay(scope) || !crosses(scope) || (optIn && hydrate === undefined)) continue
    try {
      if (name && (handles.get(name) ?? scope.blueprint) !== scope.blueprint) failDuplicate(name)
      if (name) handles.set(name, scope.blueprint)
      const own = entriesOf(scope, reading).map((entry) => [identify(entry), entry] as const)
      for (const [identity, { id }] of own) if (entries.has(identity)) failDuplicate(id)
      for (const [identity, entry] of own) entries.set(identity, entry)
    } catch (error) {
      // Some are half made.
      reading.copies.clear()
      onError(error)
    }
  }
  return { version: 1, entries: [...entries.values()] }
}

function checkOptions(options: DehydrateOptions | undefined): DehydrateOptions {
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions('dehydrate', options, { serializable: true, optIn: true })
  }
  const { serializable, optIn = false } = options ?? {}
  if (serializable !== undefined) checkFunction(serializable, 'dehydrate', 'serializable')
  if (typeof optIn !== 'boolean') {
    const fix = process.env.NODE_ENV !== 'production' && 'Use true or false.'
    refuse('dehydrate', 'optIn is invalid', fix)
  }
  return { serializable, optIn }
}

function entriesOf(scope: Scope, reading: Reading): SnapshotEntry[] {
  const { result, carried } = scope.run as CarryingRun
  const entryOf = (state: unknown, id?: string): SnapshotEntry[] => {
    const reader = new StateReader(reading, scope, id)
    const value = reader.readMember(state, id === undefined ? allowedMembers(scope) : undefined)
    if (value === omitted) return []
    const address = addressOf(scope, id)
    // Only to refuse a key that cannot be sent.
    new StateReader(reading, scope, 'its key').readData(address.key?.[0], true)
    const { derived } = reader
    return [{ ...address, value, ...(derived.length ? { derived } : {}) }]
  }
  const own = optionsOf(scope).name && scope.state === 'running' ? entryOf(result) : []
  return [...own, ...[...(carried ?? [])].flatMap(([id, state]) => entryOf(state, id))]
}
