// Development only.
import { isProxy, isRef } from 'vue'
import { fail } from '../lifetime/errors'
import type { Scope } from '../lifetime/records'
import { isPlainObject } from '../view/shapes'
import { isStateObject, isStateRef } from '../view/state'
import type { PersistenceOptions, PersistOptions, PersistStorage } from './types'

const STORAGE_FIX = 'Pass an object with getItem, setItem and removeItem.'

const isStorage = (storage: PersistStorage | undefined): boolean =>
  storage === undefined ||
  [storage?.getItem, storage?.setItem, storage?.removeItem].every((it) => typeof it === 'function')

const isState = (value: unknown): boolean =>
  isRef(value) || isProxy(value)
    ? isStateRef(value) || isStateObject(value)
    : isPlainObject(value) && Object.values(value).every(isState)

export function checkOptions({ storage, prefix = '', syncLabels = [] }: PersistenceOptions): void {
  const check = (what: string, isValid: boolean, fix: string): unknown =>
    isValid || fail('createPersistence', `${what} is invalid`, fix, TypeError)
  check('storage', isStorage(storage), STORAGE_FIX)
  check('prefix', typeof prefix === 'string', 'Use a string.')
  const isList = Array.isArray(syncLabels) && syncLabels.every((it) => typeof it === 'string')
  check('syncLabels', isList, 'Use an array of strings.')
}

export function checkArguments(
  scope: Scope,
  key: unknown,
  state: unknown,
  {
    storage,
    version = 0,
    migrate,
    maxAge = 1,
  }: Omit<PersistOptions, 'migrate'> & { migrate?: unknown },
): void {
  const check = (what: string, isValid: boolean, fix: string): unknown =>
    isValid || fail(scope.blueprint.name, `persist's ${what} is invalid`, fix, TypeError)
  check('key', typeof key === 'string' && !!key, 'Use a string that is not empty.')
  check(
    'state',
    isState(state),
    'Pass a writable ref, a reactive object or a plain object of those.',
  )
  check('storage', isStorage(storage), STORAGE_FIX)
  check('version', Number.isInteger(version) && version >= 0, 'Use a whole number, 0 or more.')
  check('migrate', !migrate || typeof migrate === 'function', 'Use a function.')
  check('maxAge', typeof maxAge === 'number' && maxAge > 0, 'Use milliseconds.')
  const hasSymbol = /(^|[:,[])Symbol\(\d+\)/.test(scope.slot.replace(/"(\\.|[^"])*"/g, ''))
  check('scope key', !hasSymbol, 'A symbol does not outlast the page. Use a string or a number.')
}
