import { cellOf } from '../view/cell'

/** How a call ended. */
export type Outcome = { value: unknown } | { error: unknown }

const outcomes = new WeakMap<object, Promise<Outcome>>()

/**
 * Follows a promise without becoming its handler: a rejection that nobody else handles is raised
 * again. `await`, `then` and `catch` all read the promise's constructor, which is how they show.
 */
export function outcomeOfPromise(promise: Promise<unknown>): Promise<Outcome> {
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
export const canFollow = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise && !cellOf(value) && Object.isExtensible(value)
