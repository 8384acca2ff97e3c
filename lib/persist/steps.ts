// One code path for both kinds of storage: `yield` is an `await` that does not pause for a value.
import { isThenable } from '../core/view/shapes'

export type Steps<Result = void> = Generator<unknown, Result, unknown>

/** Runs the generator to its end. Returns a promise only if the generator has yielded a promise. */
export function take(steps: Steps<unknown>, step = steps.next()): unknown {
  while (!step.done) {
    const { value } = step
    if (isThenable(value)) {
      return Promise.resolve(value).then(
        (result) => take(steps, steps.next(result)),
        (error) => take(steps, steps.throw(error)),
      )
    }
    step = steps.next(value)
  }
  return step.value
}

const busy = new WeakMap<object, Promise<unknown>>()

/** Takes the steps once all earlier ones for the same storage, or key, are over. */
export function inTurn(subject: object, steps: Steps<unknown>): unknown {
  const result = busy.get(subject)?.then(() => take(steps)) ?? take(steps)
  if (result instanceof Promise) {
    const leave = (): unknown => busy.get(subject) === turn && busy.delete(subject)
    const turn: Promise<unknown> = result.then(leave, leave)
    busy.set(subject, turn)
  }
  return result
}

/** Calls the task once no steps for this storage, or key, are under way or waiting. */
export function whenIdle(subject: object, task: () => void): void {
  const turn = busy.get(subject)
  if (turn) void turn.then(() => whenIdle(subject, task))
  else task()
}

/** What to yield to wait for several results, of which any may be a promise. */
export const all = (results: unknown[]): unknown => results.some(isThenable) && Promise.all(results)
