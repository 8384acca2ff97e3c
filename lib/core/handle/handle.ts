import { onScopeDispose } from 'vue'
import { findCaller, resolveSlot, tryCaller, type Caller } from '../caller/caller'
import { recordKey } from '../lifetime/context'
import { dispose } from '../lifetime/dispose'
import { liteDefinitionOf, type LiteDefinition } from '../lifetime/lite-page'
import { trackChanges } from '../lifetime/notify'
import type { Scope } from '../lifetime/records'
import { resetScope } from '../lifetime/reset'
import { announceWipe, kindOf, type Definition } from './extension'
import { acquire } from './lease'
import { findLiveScope, findScope, peek, share } from './share'
import { openSubtree, passOnProvided } from './subtree'
import type { Handle } from './types'

/** A handle reads its definition on every use, so that another can be put in its place. */
export type InternalHandle = Handle<unknown, unknown[]> & { [recordKey]: Definition }

/** The definition behind a handle, or `undefined` for anything else. */
export const definitionOf = (handle: unknown): Definition | undefined =>
  typeof handle === 'function' ? (handle as Partial<InternalHandle>)[recordKey] : undefined

export function createHandle(initial: Definition): InternalHandle {
  const definition = (): Definition => handle[recordKey]
  const caller = (): Caller => findCaller(definition().name)
  const wipe = (isDisposal: boolean) => (): void => {
    const from = caller()
    announceWipe(from.registry, { target: resolveSlot(from, definition().slot), isDisposal })
    const scope = findScope(from, definition().slot)
    if (scope && isDisposal) dispose(scope, 'manual')
    else if (scope) resetScope(scope)
  }
  const handle = Object.assign(
    (...args: unknown[]) => {
      const current = definition()
      return (kindOf(current)?.call ?? share)(findCaller(current.name), current, args).value
    },
    {
      [recordKey]: initial,
      peek: () => peek(caller(), definition().slot)?.value,
      acquire: (...args: unknown[]) => acquire(caller(), definition(), args)[0],
      provide(...args: unknown[]) {
        const provider = openSubtree(caller(), definition(), args)
        const [lease, { scope }] = acquire(provider, definition(), args, provider.instance)
        onScopeDispose(lease.release)
        passOnProvided(scope!, provider.instance!)
        return lease
      },
      reset: wipe(false),
      dispose: wipe(true),
    },
  ) as InternalHandle
  return Object.defineProperties(handle, counters)
}

function counted({ [recordKey]: definition }: InternalHandle): Scope | undefined {
  trackChanges(definition)
  return findLiveScope(tryCaller(), definition.slot)
}

// Shared by all handles: getters of its own would make each one slow to read in V8.
const counters: PropertyDescriptorMap = {
  subscribers: {
    get(this: InternalHandle) {
      return counted(this)?.consumers.size ?? 0
    },
    configurable: true,
  },
  active: {
    get(this: InternalHandle) {
      return !!counted(this)
    },
    configurable: true,
  },
}

/** For a handle of either entry. */
export const definitionInBoth = (handle: unknown): LiteDefinition | undefined =>
  definitionOf(handle) ?? liteDefinitionOf(handle)
