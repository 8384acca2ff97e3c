// Describes lite scopes to the devtools and to tests, as a registry describes its own.
import type { EffectScope } from 'vue'
import { describeConsumer, withEffects } from '../core/handle/describe'
import type { ConsumerInfo, RegistryEvent, ScopeInfo } from '../core/handle/types'
import { isFull, liteHolder, scopeBehind } from '../core/lifetime/both-entries'
import { nextId } from '../core/lifetime/context'
import { announceEnd } from '../core/lifetime/devtools'
import { runBehind } from '../core/lifetime/frames'
import type { LiteScope } from '../core/lifetime/lite-page'
import { copyKey } from '../core/view/key'
import { perVue } from '../core/vue/effect-scope'
import { currentInstance, instanceOfEvent } from '../core/vue/instance'
import { View, type Views } from './view'

/** The devtools plugin looks under the same key. */
interface Feed {
  scopes: Set<ScopeInfo>
  listeners: Set<(event: RegistryEvent) => void>
}

const feed = (): Feed =>
  (perVue[Symbol.for('vue-lifetimes.lite.devtools')] ??= {
    scopes: new Set(),
    listeners: new Set(),
  }) as Feed

/** The effect scopes that are leases, each with the stack that took it. */
export const leases = /* @__PURE__ */ new WeakMap<EffectScope, string | undefined>()

/** For each label: the stack of its latest `clearLabel`, for the `reset` events that come later. */
const logoutCalls = /* @__PURE__ */ new Map<string | undefined, string>()

export function noteLogoutCall(label: string, trace: string): void {
  logoutCalls.set(label, trace)
}

interface Described {
  info: ScopeInfo
  runs: number
  /** The label of its latest reset, and for a logout the stack that called it. */
  label?: string
  trace?: string
}

const described = /* @__PURE__ */ new WeakMap<LiteScope, Described>()
const handleIds = /* @__PURE__ */ new WeakMap<object, number>()

function consumerOf(scope: LiteScope, consumer: EffectScope): ConsumerInfo {
  if (leases.has(consumer)) return describeConsumer({ lease: { trace: leases.get(consumer) } })
  const holder = liteHolder(consumer, scope.consumers.get(consumer))
  const dependent = scopeBehind(holder)
  if (process.env.NODE_ENV !== 'production' && !holder)
    return withEffects(describeConsumer(holder), consumer)
  if (!dependent || isFull(dependent)) return describeConsumer(holder)
  const info = describeLite(dependent)
  return { type: 'scope', name: info.name, scope: info }
}

export const describeLite = (scope: LiteScope): ScopeInfo => describe(scope).info

function describe(scope: LiteScope): Described {
  const known = described.get(scope)
  if (known) return known
  const { definition, consumers } = scope
  const options = { ...definition.options, destroy: definition.options.destroy ?? true }
  const { family } = definition
  const handle = family ?? definition
  if (!handleIds.has(handle)) handleIds.set(handle, nextId())
  const view = new View(() => scope.view as Views)
  const info: ScopeInfo = {
    id: nextId(),
    handleId: handleIds.get(handle)!,
    name: definition.name || undefined,
    keyed: !!family,
    key: copyKey(definition.key),
    provider: undefined,
    source: definition.source,
    labels: options.labels ?? [],
    options,
    createdAt: Date.now(),
    get lifetime() {
      if (!options.destroy) return 'kept'
      if (!consumers.size && options.destroyAfter !== undefined) return 'waiting'
      return scope.claimed ? 'auto' : 'unclaimed'
    },
    get subscribers() {
      return consumers.size
    },
    get consumers() {
      return [...consumers.keys()].map((it) => consumerOf(scope, it))
    },
    get value() {
      // A use of a view that `clearLabel` guards would start its scope.
      return scope.run && view.facade
    },
    get pending() {
      return !!scope.run && !!scope.settle
    },
    get clearedBy() {
      return scope.run ? undefined : own.label
    },
    get runs() {
      return own.runs
    },
    reset: () => scope.reset!(),
    dispose: () => scope.dispose(),
  }
  const own: Described = { info, runs: 0 }
  described.set(scope, own)
  return own
}

type Moment = 'start' | 'stop' | 'clear' | 'end' | 'subscribe' | 'unsubscribe' | 'dispose'

/** `detail` is the consumer, the label of a reset, or the reason for a disposal. */
export function report(scope: LiteScope, moment: Moment, detail?: EffectScope | string): void {
  const own = describe(scope)
  const { scopes, listeners } = feed()
  const send = (event: () => object): void =>
    listeners.forEach((listener) => listener({ scope: own.info, ...event() } as RegistryEvent))
  const { label, trace } = own
  if (moment === 'stop' || moment === 'clear') {
    own.label = detail as string | undefined
    own.trace = moment === 'clear' ? logoutCalls.get(own.label) : undefined
  } else if (moment === 'end') announceEnd(own.info)
  else if (moment === 'dispose') {
    if (!scopes.delete(own.info)) return
    send(() => ({
      type: moment,
      reason: detail ?? 'manual',
      stranded: own.info.consumers,
      ...(detail === 'reset' && { label }),
    }))
  } else if (moment !== 'start') {
    if (!scopes.has(own.info)) return
    const consumer = listeners.size && consumerOf(scope, detail as EffectScope)
    if (moment === 'unsubscribe') scope.consumers.delete(detail as EffectScope)
    send(() => ({ type: moment, consumer }))
  } else if (own.runs++) {
    const caller = currentInstance() ?? instanceOfEvent()
    const consumer = caller && describeConsumer(runBehind(caller) ?? caller)
    send(() => ({
      type: 'reset',
      reason: label === undefined ? 'manual' : 'label',
      label,
      consumer,
      ...(trace && { trace }),
    }))
  } else {
    scopes.add(own.info)
    send(() => ({ type: 'create' }))
  }
}
