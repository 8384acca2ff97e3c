import { getCurrentScope, isRef, shallowRef, toValue, type MaybeRefOrGetter, type Ref } from 'vue'
import { findCaller, resolveSlot, tryCaller, type Caller } from '../../core/caller/caller'
import { checkOptionNames } from '../../core/handle/check-options'
import { define } from '../../core/handle/define'
import { announceWipe, type Access, type Definition } from '../../core/handle/extension'
import { createHandle, definitionOf } from '../../core/handle/handle'
import { findScope, peek } from '../../core/handle/share'
import type { AnyHandle, IfGeneric, Lease, SharedOptions } from '../../core/handle/types'
import { isOnServer } from '../../core/lifetime/context'
import { dispose } from '../../core/lifetime/dispose'
import { asLease } from '../../core/lifetime/holders'
import { trackChanges } from '../../core/lifetime/notify'
import type { Scope } from '../../core/lifetime/records'
import { resetTogether } from '../../core/lifetime/reset-together'
import { currentReader } from '../../core/vue/readers'
import { watchFixedKey } from '../../core/warnings/index'
import type { KeysExtension } from '../clear/integration'
import { callerInCallback } from './callbacks'
import { Follower } from './follower'
import { hold, holdsOn, moveFirstFollowers, slotOf } from './holds'
import { checkMaxUnused, parseKey, type ParsedKey } from './key'
import { holdForReader, readsForItself } from './readers'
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

/** Most calls have no reader, and leave this probe unread for the next. */
let spareProbe: Ref | undefined

/** A call of a keyed handle. Who holds the key, and for how long, depends on where it is made. */
function callWithKey(caller: Caller, definition: Definition, [source]: unknown[]): Access {
  if (asLease(caller.holder)) return hold(caller, definition, parseKey(source, definition.name))
  const currentKey = (): ParsedKey => parseKey(toValue(source), definition.name)
  const follows = isRef(source) || typeof source === 'function'

  // A server renders once, and everything ends with its request.
  if (!isOnServer(caller)) {
    // A reader calls again when the key changes, so it needs no follower.
    const probe = (spareProbe ??= shallowRef())
    const reader = currentReader(probe)
    if (reader) spareProbe = undefined
    if (reader && readsForItself(reader, caller)) {
      return holdForReader(caller, definition, currentKey(), reader, probe)
    }
    caller = callerInCallback(caller) ?? caller
    // A watcher's callback has a consumer of its own, and calls again.
    if (process.env.NODE_ENV !== 'production' && caller.consumer === getCurrentScope()) {
      watchFixedKey(definition, source)
    }
  }
  const isRendering = caller.instance && !getCurrentScope()
  return follows && !isRendering
    ? new Follower(caller, definition, source)
    : hold(caller, definition, currentKey())
}
