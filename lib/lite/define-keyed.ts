import { isRef, toValue, type MaybeRefOrGetter } from 'vue'
import type { IfGeneric } from '../core/handle/types'
import { liteKey } from '../core/lifetime/lite-page'
import { copyKey } from '../core/view/key'
import type { Callable } from '../core/view/shapes'
import { currentInstance } from '../core/vue/instance'
import type { KeyedHandle, KeyedOptions } from '../features/keyed/index'
import { checkComposable, checkDefinition, checkFixedKey } from './checks'
import { follow } from './follower'
import { define, isShared, leaseOf, withMembers, type LiteOptions } from './handle'
import { createKeys } from './keys'
import { readerHolding } from './readers'
import { reset } from './reset'
import type { Scope } from './scope'
import { currentConsumer } from './view'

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
  const family = define(composable, { ...options, destroy })
  const keys = createKeys(family)
  /** One key's scope or, without a key, all of them. */
  const addressed = (...key: unknown[]): Scope[] =>
    key.length ? [keys.scopes.get(keys.hashOf(key[0])) ?? []].flat() : [...keys.scopes.values()]
  const liveScopes = (): Scope[] => {
    void family.changed.value
    return addressed().filter((it) => it.run)
  }

  /** Who holds the key, and for how long, depends on where the call is made. */
  function handle(source: unknown): unknown {
    const instance = currentInstance() ?? null
    if (!isShared(instance)) return composable(toValue(source))
    const consumer = currentConsumer(instance)
    const holdForReader = readerHolding(instance, consumer)
    if (!holdForReader && (isRef(source) || typeof source === 'function')) {
      return follow(keys, source, instance)
    }
    const scope = keys.scopeFor(toValue(source))
    if (process.env.NODE_ENV !== 'production' && !holdForReader)
      checkFixedKey(family, source, consumer)
    return scope.join(instance, [], holdForReader ? holdForReader(scope) : consumer)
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
    peek: (key: unknown) => addressed(key)[0]?.peek(),
    reset: (...key: unknown[]) => reset(addressed(...key)),
    dispose: (...key: unknown[]) => addressed(...key).forEach((it) => it.dispose()),
    acquire: (key: unknown) =>
      leaseOf(
        () => handle(key),
        () => reset(addressed(key)),
      ),
  }
  if (process.env.NODE_ENV !== 'production') checkDefinition(family, handle, 'defineKeyed')
  return withMembers(handle, members)
}
