// Development only.
import { isProxy, isRef } from 'vue'
import { isListOf } from '../core/handle/check-options'
import { refuse, warn } from '../core/lifetime/errors'
import type { RegistryState, Scope } from '../core/lifetime/records'
import { isPlainObject } from '../core/view/shapes'
import { isStateObject, isStateRef } from '../core/view/state'
import { warnOfUnknownOptions } from '../core/warnings/index'
import type { PersistenceOptions, PersistOptions, PersistStorage } from './types'

const STORAGE_FIX = 'Pass an object with getItem, setItem and removeItem.'

const isStorage = (storage: PersistStorage | undefined): boolean =>
  storage === undefined ||
  [storage?.getItem, storage?.setItem, storage?.removeItem].every((it) => typeof it === 'function')

const isState = (value: unknown): boolean =>
  isRef(value) || isProxy(value)
    ? isStateRef(value) || isStateObject(value)
    : isPlainObject(value) && Object.values(value).every(isState)

export function checkOptions(options: PersistenceOptions): void {
  warnOfUnknownOptions('createPersistence', options, {
    storage: true,
    prefix: true,
    syncLabels: true,
    onRemoteClear: true,
  })
  const { storage, prefix = '', syncLabels = [], onRemoteClear = () => {} } = options
  const check = (what: string, isValid: boolean, fix: string): unknown =>
    isValid || refuse('createPersistence', `${what} is invalid`, fix)
  check('storage', isStorage(storage), STORAGE_FIX)
  check('prefix', typeof prefix === 'string', 'Use a string.')
  check('syncLabels', isListOf(syncLabels, 'string'), 'Use an array of strings.')
  check('onRemoteClear', typeof onRemoteClear === 'function', 'Use a function.')
}

export function checkArguments(
  scope: Scope,
  key: unknown,
  state: unknown,
  options: Omit<PersistOptions, 'migrate'> & { migrate?: unknown },
): void {
  warnOfUnknownOptions(
    scope.blueprint.name,
    options,
    { storage: true, version: true, migrate: true, maxAge: true, followTabs: true, delay: true },
    { taker: 'persist' },
  )
  const { storage, version = 0, migrate, maxAge = 1, followTabs = true, delay = 0 } = options
  const check = (what: string, isValid: boolean, fix: string): unknown =>
    isValid || refuse(scope.blueprint.name, `persist's ${what} is invalid`, fix)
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
  check('followTabs', typeof followTabs === 'boolean', 'Use true or false.')
  check('delay', typeof delay === 'number' && delay >= 0 && delay < 2 ** 31, 'Use milliseconds.')
  const hasSymbol = /(^|[:,[])Symbol\(\d+\)/.test(scope.slot.replace(/"(\\.|[^"])*"/g, ''))
  check('scope key', !hasSymbol, 'A symbol does not outlast the page. Use a string or a number.')
}

/** Once the app is set up, because it may yet install a registry of its own. */
export function warnIfIgnored(
  persistence: { isInUse: boolean },
  registry: () => RegistryState,
): void {
  queueMicrotask(() => {
    if (persistence.isInUse || !registry().extensions.includes(persistence as object)) return
    warn(
      'createPersistence',
      'this registry has one already, so the second and its options are ignored',
      'Install it once. For another storage, give persist() its storage option.',
    )
  })
}

export function warnOfDroppedChange({ blueprint }: Scope, key: string): void {
  warn(
    blueprint.name,
    `'${key}' was changed while the page was hydrating, and the stored data has replaced that change`,
    'Make the change in onMounted, and with an asynchronous storage await loaded there first.',
  )
}
