import { getCurrentInstance, getCurrentScope, isRef, toValue, type MaybeRefOrGetter } from 'vue'
import type { IfGeneric } from '../core/handle/types'
import { liteKey } from '../core/lifetime/lite-page'
import { copyKey, hashKey } from '../core/view/key'
import type { Callable } from '../core/view/shapes'
import type { Instance } from '../core/vue/instance'
import type { KeyedHandle, KeyedOptions } from '../features/keyed/index'
import { checkComposable, checkDefinition, checkKey } from './checks'
import { Follower } from './follower'
import { define, isShared, leaseOf, withMembers, type LiteOptions } from './handle'
import { KeyScope, type Family } from './key-scope'
import { holdForReader } from './readers'
import { reset } from './reset'
import { borrowerOf, currentBorrower } from './view'

/** The options of `defineShared`, and a limit on the scopes that stay without a consumer. */
export type LiteKeyedOptions = LiteOptions & Pick<KeyedOptions, 'maxUnused'>

/** A keyed handle of the full entry, but for `provide`. */
export interface LiteKeyedHandle<View, Key> extends Omit<KeyedHandle<View, Key>, 'provide'> {
  /** Returns the key's view and counts the caller. With a ref or getter, the view follows it. */
  (key: MaybeRefOrGetter<Key>): View
}

/** For a generic composable, whose handle keeps its signature for a plain key. */
export function defineKeyed<Composable extends (key: never) => unknown>(
  composable: Composable,
  ...options: IfGeneric<Composable, [options?: LiteKeyedOptions]>
): Composable & LiteKeyedHandle<ReturnType<Composable>, Parameters<Composable>[0]>
/**
 * Like `defineShared`, with one scope and one count for each key.
 *
 * @example
 * const useUser = defineKeyed((id: number) => ({ name: ref(`User ${id}`) }))
 * const { name } = useUser(() => props.id)
 */
export function defineKeyed<Result, Key>(
  composable: (key: Key) => Result,
  options?: LiteKeyedOptions,
): LiteKeyedHandle<Result, Key>
export function defineKeyed(composable: Callable, options: LiteKeyedOptions = {}): unknown {
  if (process.env.NODE_ENV !== 'production') checkComposable(composable, options, 'defineKeyed')
  const { maxUnused, destroyAfter } = options
  const { destroy = maxUnused === undefined || destroyAfter !== undefined } = options
  const scopes = new Map<string, KeyScope>()
  const family: Family = {
    ...define(composable, { ...options, destroy }),
    scopes,
    unused: new Set(),
    hashOf(key) {
      if (process.env.NODE_ENV !== 'production') checkKey(family, key)
      return hashKey(key)
    },
    scopeFor: (key, hash = family.hashOf(key)) =>
      scopes.get(hash) ?? new KeyScope(family, copyKey(key), hash),
  }
  const find = (key: unknown): KeyScope | undefined => scopes.get(family.hashOf(key))
  /** One key's scope or, without a key, all of them. */
  const addressed = (key: unknown[]): KeyScope[] =>
    key.length ? [find(key[0]) ?? []].flat() : [...scopes.values()]
  const liveScopes = (): KeyScope[] => {
    void family.changed.value
    return addressed([]).filter((it) => it.run)
  }

  /** Who holds the key, and for how long, depends on where the call is made. */
  function handle(source: unknown): unknown {
    const instance = getCurrentInstance() as Instance | null
    if (!isShared(instance)) return composable(toValue(source))
    const consumer = getCurrentScope() ?? instance?.scope
    const borrower = borrowerOf(instance, consumer)
    const read = holdForReader(family, source, instance, consumer)
    if (read) return read.view.valueFor(borrower)
    if (isRef(source) || typeof source === 'function') {
      return new Follower(family, source, instance, consumer, borrower).value
    }
    return family.scopeFor(source).join(instance, [])
  }

  const members = {
    [liteKey]: family,
    get subscribers() {
      return liveScopes().reduce((sum, it) => sum + it.consumers.size, 0)
    },
    get active() {
      return liveScopes().length > 0
    },
    keys: () => liveScopes().map((it) => copyKey(it.definition.key)),
    peek: (key: unknown) => find(key)?.view.valueFor(currentBorrower()),
    reset: (...key: unknown[]) => reset(addressed(key)),
    dispose: (...key: unknown[]) => addressed(key).forEach((it) => it.dispose()),
    acquire(source: unknown) {
      const key = copyKey(source)
      return leaseOf(
        () => handle(source),
        () => find(key)?.reset(),
      )
    },
  }
  if (process.env.NODE_ENV !== 'production') checkDefinition(family, handle, 'defineKeyed')
  return withMembers(handle, members)
}
