// Gives stored data the shape of the defaults, or says where it has another.
import { isProxy, isRef } from 'vue'
import { hasProperties, isPlainObject, tagOf, type Source } from '../core/view/shapes'
import { isCollection } from '../core/view/state'
import { joinPath } from '../core/view/walk'
import { dataOf } from './data'

function describeOther(found: unknown, wanted: unknown, path: string): string {
  const [is, isNot] = [found, wanted].map((value) => tagOf(value).slice(8, -1))
  return `${is} in place of ${isNot}${path && ` at ${path}`}`
}

export const shapeError = (differences: string[]): Error =>
  new Error(`It has another shape: ${differences.join(', ')}`)

const mismatch = (found: unknown, wanted: unknown, path: string): Error =>
  shapeError([describeOther(found, wanted, path)])

/** Where data has another kind of value than the default. A default of `null` allows any, and so does a list. */
export function otherKinds(data: unknown, defaults: unknown, path = ''): string[] {
  if (defaults === null || defaults === undefined) return []
  if (tagOf(data) !== tagOf(defaults)) return [describeOther(data, defaults, path)]
  if (!isPlainObject(data) || !isPlainObject(defaults)) return []
  return Object.keys(defaults).flatMap((key) =>
    otherKinds(data[key], defaults[key], joinPath(path, key)),
  )
}

/** The members that a plain object of refs has no place for. A ref or a reactive object takes any. */
export function extraMembers(state: object, data: unknown, path = ''): string[] {
  if (isRef(state) || isProxy(state)) return []
  return Object.entries(data as Source).flatMap(([key, item]) =>
    Object.hasOwn(state, key)
      ? extraMembers((state as Source)[key] as object, item, joinPath(path, key))
      : `the state has no ${joinPath(path, key)}`,
  )
}

/** Adds the defaults that stored data lacks. */
export function withDefaults(stored: unknown, defaults: unknown): unknown {
  if (isPlainObject(stored) && isPlainObject(defaults)) {
    for (const key in defaults) {
      const isKnown = Object.hasOwn(stored, key)
      stored[key] = isKnown ? withDefaults(stored[key], defaults[key]) : defaults[key]
    }
  }
  return stored
}

/** Restores the types that JSON has lost. Throws where a default object has something else. */
export function conform(stored: unknown, defaults: unknown, path = ''): unknown {
  if (stored === null || stored === undefined || !hasProperties(defaults)) return stored
  if (tagOf(stored) !== tagOf(defaults)) return convert(stored, defaults, path)
  if (Array.isArray(stored) && Array.isArray(defaults)) {
    stored.forEach((item, index) => {
      stored[index] = conform(item, defaults[index] ?? defaults.at(-1), joinPath(path, index))
    })
  } else if (isPlainObject(stored)) {
    for (const key of Object.keys(defaults)) {
      if (key in stored) stored[key] = conform(stored[key], defaults[key], joinPath(path, key))
    }
  }
  return stored
}

function convert(stored: unknown, defaults: object, path: string): unknown {
  if (!Array.isArray(defaults) && !isPlainObject(defaults)) {
    // All that Pinia's plugin keeps of a Set or a Map.
    if (isPlainObject(stored) && !Object.keys(stored).length) return dataOf(defaults)
    try {
      const made = new (defaults.constructor as new (from: unknown) => unknown)(stored)
      const isValid = made instanceof Date ? !isNaN(+made) : true
      if (isValid && isCollection(made) === hasProperties(stored)) return made
    } catch {
      // The error below says more.
    }
  }
  throw mismatch(stored, defaults, path)
}

/** Throws if `assign` could not take the data. A ref takes anything, a reactive object its own kind. */
export function checkFit(state: object, data: unknown, path = ''): void {
  if (isRef(state)) return
  if (tagOf(state) !== tagOf(data)) throw mismatch(data, state, path)
  if (isProxy(state)) return
  for (const [key, member] of Object.entries(state)) {
    checkFit(member, (data as Source)[key], joinPath(path, key))
  }
}
