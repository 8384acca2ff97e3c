import type { EffectScope } from 'vue'
import { checkFunction } from '../lifetime/errors'
import { runBehind } from '../lifetime/frames'
import { reportToApp } from '../lifetime/notify'
import type { Holder, Observer, Scope } from '../lifetime/records'
import { cellOf } from '../view/cell'
import { atomically } from '../vue/batch'
import { currentInstance, instanceOfEvent } from '../vue/instance'
import { describe, describeConsumer, withEffects } from './describe'
import type { ConsumerInfo, RegistryEvent } from './types'

export type Listener = (event: RegistryEvent) => void

interface Detail {
  holder?: Holder
  stranded?: (Holder | undefined)[]
}

/** Builds public events from the core's bare facts. Only `observe` brings this into a bundle. */
export function createObserver(listeners: Set<Listener>): Observer {
  function send(scope: Scope, event: object): void {
    for (const listener of [...listeners]) {
      callSafely(scope, () => listeners.has(listener) && listener(event as RegistryEvent))
    }
  }

  function emit(scope: Scope, type: string, detail?: Detail): void {
    const { holder, stranded, ...rest } = detail ?? {}
    const event: Record<string, unknown> = { type, scope: describe(scope), ...rest }
    if (type === 'subscribe' || type === 'unsubscribe') event.consumer = describeConsumer(holder)
    if (process.env.NODE_ENV !== 'production' && event.effects) {
      withEffects(event.consumer as ConsumerInfo, event.effects as EffectScope)
      delete event.effects
    }
    if (type === 'dispose') addHidden(event, 'stranded', stranded?.map(describeConsumer) ?? [])
    if (type === 'reset') {
      const instance = currentInstance() ?? instanceOfEvent()
      const caller = 'holder' in detail! ? holder : (runBehind(instance) ?? instance)
      if (caller) event.consumer = describeConsumer(caller)
    }
    send(scope, event)
  }

  const watchCall: Observer['watchCall'] = (scope, key, args, call) => {
    const name = String(key ?? scope.blueprint.name ?? '')
    const event = { type: 'call', scope: describe(scope), name, args }
    const afterValue = addCallbacks(event, 'after')
    const afterError = addCallbacks(event, 'onError')
    const finish = (outcome: Outcome): void => {
      const [callbacks, result] =
        'error' in outcome ? [afterError, outcome.error] : [afterValue, outcome.value]
      for (const callback of callbacks) callSafely(scope, () => callback(result))
      if ('error' in outcome) emit(scope, 'error', outcome as Detail)
    }
    send(scope, event)
    try {
      const value = call()
      if (canFollow(value)) void outcomeOfPromise(value).then(finish)
      else finish({ value })
      return value
    } catch (error) {
      finish({ error })
      throw error
    }
  }

  return { emit, watchCall }
}

/** Untracked, because an event may come from inside a render. */
function callSafely(scope: Scope, task: () => unknown): void {
  atomically(() => {
    try {
      task()
    } catch (error) {
      reportToApp(scope, error, 'registry listener')
    }
  })
}

/** Not enumerable, so that a logged or serialised event holds only data. */
function addHidden(event: object, name: string, value: unknown): void {
  Object.defineProperty(event, name, { value })
}

function addCallbacks(event: object, name: string): ((result: unknown) => void)[] {
  const callbacks: ((result: unknown) => void)[] = []
  addHidden(event, name, (callback: (result: unknown) => void) => {
    checkFunction(callback, `event.${name}`)
    callbacks.push(callback)
  })
  return callbacks
}

/** How a call ended. */
type Outcome = { value: unknown } | { error: unknown }

const outcomes = new WeakMap<object, Promise<Outcome>>()

/**
 * Follows a promise without becoming its handler: a rejection that nobody else handles is raised
 * again. `await`, `then` and `catch` all read the promise's constructor, which is how they show.
 */
function outcomeOfPromise(promise: Promise<unknown>): Promise<Outcome> {
  const known = outcomes.get(promise)
  if (known) return known
  let isHandled = false
  const outcome = (Promise.prototype.then<Outcome, Outcome>).call(
    promise,
    (value) => ({ value }),
    (error: unknown) => {
      setTimeout(() => {
        if (!isHandled) void Promise.reject(error)
      })
      return { error }
    },
  )
  outcomes.set(promise, outcome)
  const { constructor } = promise
  const get = (): unknown => {
    isHandled = true
    return constructor
  }
  Object.defineProperty(promise, 'constructor', { get, configurable: true })
  return outcome
}

/** Whether awaiting the value is harmless. A lazy thenable, such as a query, would start its work. */
const canFollow = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise && !cellOf(value) && Object.isExtensible(value)
