import type { MaybeRefOrGetter } from 'vue'
import { findCaller, resolveSlot, tryCaller } from '../../core/caller/caller'
import { checkOptionNames } from '../../core/handle/check-options'
import { define } from '../../core/handle/define'
import { announceWipe, type Definition } from '../../core/handle/extension'
import { createHandle, definitionOf } from '../../core/handle/handle'
import { findScope, peek } from '../../core/handle/share'
import type { AnyHandle, IfGeneric, Lease, SharedOptions } from '../../core/handle/types'
import { dispose } from '../../core/lifetime/dispose'
import { trackChanges } from '../../core/lifetime/notify'
import type { Scope } from '../../core/lifetime/records'
import { resetTogether } from '../../core/lifetime/reset-together'
import type { KeysExtension } from '../clear/integration'
import { callWithKey } from './call'
import { holdsOn, moveFirstFollowers, slotOf } from './holds'
import { checkMaxUnused, parseKey } from './key'
import { noteUnused, recount, tallyOf, type Tally } from './tally'

/** The options of `defineShared`, and a limit on the scopes that stay without a consumer. */
export interface KeyedOptions<Result = unknown> extends SharedOptions<Result> {
  /**
   * Disposes the longest-unused scopes beyond this number.
   * Given without `destroy` or `destroyAfter`, it keeps the others.
   */
  maxUnused?: number
}

/** Call it with a key to share that key's run. `subscribers` is the total of all keys. */
export interface KeyedHandle<View, Key> extends AnyHandle<(key: Key) => View> {
  /** Returns the key's view and counts the caller. With a ref or getter, the view follows it. */
  (key: MaybeRefOrGetter<Key>): View
  /** The key's view if its scope is live. Starts and counts nothing. */
  peek(key: Key): View | undefined
  /** Holds the key's scope until the lease is released. */
  acquire(key: Key): Lease<View>
  /** Starts a private scope for this key, for this component and its descendants. */
  provide(key: Key): Lease<View>
  /** Resets one key's scope, or without an argument all of them. */
  reset(key?: Key): void
  /** Disposes one key's scope, or without an argument all of them. */
  dispose(key?: Key): void
  /** The keys that have a live scope. Reactive. */
  keys(): Key[]
}

/** A copy: the scope's own stays as it came, whatever anyone does with theirs. */
const keyOf = ({ args, blueprint }: Scope): unknown => parseKey(args[0], blueprint.name).value

const slotFor = (definition: Definition, [key]: unknown[]): string =>
  slotOf(definition, parseKey(key, definition.name))

const keys: KeysExtension = {
  name: 'keys',
  call: callWithKey,
  slotFor,
  keyOf,
  holdsOn,
  onStart(run) {
    run.args = [keyOf(run.scope)]
  },
  onChange: recount,
  onTurn: moveFirstFollowers,
  onUnused: noteUnused,
}

/** For a generic composable, whose handle keeps its signature for a plain key. */
export function defineKeyed<Composable extends (key: never) => unknown>(
  composable: Composable,
  ...options: IfGeneric<
    Composable,
    [options?: KeyedOptions<NoInfer<Awaited<ReturnType<Composable>>>>]
  >
): Composable & KeyedHandle<ReturnType<Composable>, Parameters<Composable>[0]>
/**
 * Like `defineShared`, with one scope and one count for each key.
 *
 * @example
 * const useUser = defineKeyed((id: number) => ({ name: ref(`User ${id}`) }))
 * const { name } = useUser(() => props.id)
 */
export function defineKeyed<Result, Key>(
  composable: (key: Key) => Result,
  options?: KeyedOptions<NoInfer<Awaited<Result>>>,
): KeyedHandle<Result, Key>
export function defineKeyed(composable: unknown, options?: KeyedOptions): unknown {
  if (process.env.NODE_ENV !== 'production') {
    checkOptionNames('defineKeyed', composable, options, { maxUnused: true })
  }
  const initial = define(composable, options, keys)
  const { maxUnused, destroy, destroyAfter } = options ?? {}
  if (maxUnused !== undefined) {
    checkMaxUnused(initial.name, maxUnused)
    initial.options.destroy = destroy ?? destroyAfter !== undefined
  }

  const handle = createHandle(initial)
  const definition = (): Definition => definitionOf(handle)!
  const counted = (): Tally | undefined => {
    trackChanges(definition())
    const caller = tryCaller()
    return caller && tallyOf(caller.registry, definition())
  }
  return Object.defineProperties(
    Object.assign(handle, {
      peek: (key: unknown) =>
        peek(findCaller(definition().name), slotFor(definition(), [key]))?.value,
      reset: (...key: unknown[]) =>
        resetTogether(scopesToWipe(definition(), key), definition().name),
      dispose(...key: unknown[]) {
        for (const scope of scopesToWipe(definition(), key, true)) dispose(scope, 'manual')
      },
      keys: () => Array.from(counted()?.counts.keys() ?? [], keyOf),
    }),
    {
      subscribers: { get: () => counted()?.subscribers ?? 0 },
      active: { get: () => !!counted()?.counts.size },
    },
  )
}

/** The scopes that a reset or dispose addresses: one key's, or all. */
function scopesToWipe(definition: Definition, key: unknown[], isDisposal?: boolean): Scope[] {
  const caller = findCaller(definition.name)
  const slot = key.length ? slotFor(definition, key) : undefined
  announceWipe(caller.registry, {
    target: slot ? resolveSlot(caller, slot) : definition,
    isDisposal,
  })
  const { counts, failed } = tallyOf(caller.registry, definition)
  if (!slot) return [...failed, ...counts.keys()]
  const scope = findScope(caller, slot)
  return scope ? [scope] : []
}
