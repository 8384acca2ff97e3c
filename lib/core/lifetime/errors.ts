/** The text of every error and warning. Callers pass `fix` in development only. */
export const message = (subject: string | undefined, cause: string, fix?: string | false): string =>
  `[vue-lifetimes] ${subject || 'anonymous'}: ${cause}.${fix ? ' ' + fix : ''}`

export function fail(subject: string | undefined, cause: string, fix?: string | false): never {
  throw new Error(message(subject, cause, fix))
}

/** For an argument or option of the wrong kind. */
export function refuse(subject: string | undefined, cause: string, fix?: string | false): never {
  throw new TypeError(message(subject, cause, fix))
}

/** Takes one of several steps that must all be tried, keeping its error for `throwCollected`. */
export function collectError(errors: Set<unknown>, step: () => void): void {
  try {
    step()
  } catch (error) {
    errors.add(error)
  }
}

/** Throws a lone error as it is, and several as one. */
export function throwCollected(errors: Set<unknown>, subject: string | undefined): void {
  if (errors.size > 1)
    throw new AggregateError(errors, message(subject, `${errors.size} runs failed`))
  if (errors.size) throw [...errors][0]
}

/** For development only. */
export function warn(subject: string | undefined, cause: string, fix: string): void {
  // As an argument, so that a `%` in a name or key is not taken for a format.
  console.warn('%s', message(subject, cause, fix))
}

/** Throws if a user has passed `subject` something that is not a function. */
export function checkFunction(value: unknown, subject: string, what = 'the argument'): void {
  if (typeof value !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Pass the function without calling it.'
    refuse(subject, `${what} is not a function`, fix)
  }
}
