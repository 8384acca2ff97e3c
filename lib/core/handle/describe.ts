import type { EffectScope } from 'vue'
import { dispose } from '../lifetime/dispose'
import { asComponent, asLease, asRun } from '../lifetime/holders'
import type { Holder, Scope } from '../lifetime/records'
import { resetScope } from '../lifetime/reset'
import { isWaiting } from '../lifetime/state'
import { componentName } from '../vue/instance'
import { isPaused } from '../vue/watchers'
import { kindOf, type Definition } from './extension'
import type { ConsumerInfo, ScopeInfo } from './types'

export function describeConsumer(holder: Holder | undefined): ConsumerInfo {
  const scope = asRun(holder)?.scope
  if (scope) return { type: 'scope', name: scope.blueprint.name, scope: describe(scope) }
  const instance = asComponent(holder)
  if (instance) return { type: 'component', name: componentName(instance), instance }
  const lease = asLease(holder)
  if (!lease) return { type: 'effectScope', name: undefined }
  const { provider, trace } = lease
  return { type: 'lease', name: provider && componentName(provider), instance: provider, trace }
}

/** In development, so that the devtools can tell a Pinia store from any other effect scope. */
export const withEffects = (consumer: ConsumerInfo, effects: EffectScope): ConsumerInfo =>
  consumer.type === 'effectScope'
    ? Object.defineProperty(consumer, 'effects', { value: effects })
    : consumer

/** The public face of a scope. Made on first use, and the same object from then on. */
export const describe = (scope: Scope): ScopeInfo =>
  (scope.publicFace ??= createInfo(scope)) as ScopeInfo

function createInfo(scope: Scope): ScopeInfo {
  const { consumers, subtree } = scope
  const definition = scope.blueprint as Definition
  const keyOf = kindOf(definition)?.keyOf
  const info: ScopeInfo = {
    id: scope.id,
    handleId: definition.id,
    name: definition.name,
    keyed: !!keyOf,
    key: keyOf?.(scope),
    provider: subtree?.provider,
    createdAt: scope.createdAt,
    source: undefined,
    get options() {
      return definition.options
    },
    get labels() {
      return definition.options.labels ?? []
    },
    get lifetime() {
      if (isWaiting(scope)) return 'waiting'
      if (!definition.options.destroy && !subtree) return 'kept'
      return scope.claimed ? 'auto' : 'unclaimed'
    },
    get subscribers() {
      return consumers.size
    },
    get consumers() {
      return [...consumers.values()].map(describeConsumer)
    },
    get value() {
      const { root } = scope.view
      const shown = root?.outcome?.awaited ?? root
      // After a lazy reset, a use of the view would start its scope.
      return scope.reset?.resume || shown?.owner.refresh ? undefined : shown?.facade
    },
    get runs() {
      return scope.runs
    },
    reset: () => resetScope(scope),
    dispose: () => dispose(scope, 'manual'),
  }
  if (process.env.NODE_ENV !== 'production') {
    Object.defineProperties(info, {
      consumers: {
        get: () => [...consumers].map(([it, holder]) => withEffects(describeConsumer(holder), it)),
      },
      source: { get: () => definition.source },
      pending: { get: () => scope.state === 'pending' },
      paused: { get: () => !scope.run.ended && isPaused(scope.run.effects) },
    })
  }
  return info
}
