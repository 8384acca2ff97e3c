import { getCurrentInstance, type ComponentInternalInstance, type EffectScope } from 'vue'
import { captureStack, shortPath, userFramesOf } from '../lib/core/warnings/call-site'
import type { ConsumerInfo, ScopeInfo, ScopeLifetime } from '../lib/index'
import { shortSource } from './editor'
import { storeBehind } from './recording/stores'

const MAX_LENGTH = 80

/** A value in one line. */
export function inOneLine(value: unknown): string {
  let text: string
  try {
    const printable = (_: string, item: unknown): unknown =>
      typeof item === 'bigint' || typeof item === 'symbol' ? String(item) : item
    text =
      Object(value) === value || typeof value === 'string'
        ? JSON.stringify(value, printable)
        : String(value)
  } catch {
    text = 'an object'
  }
  return text ?? 'a function'
}

/** Keeps both ends. A checksum stands for the middle, so that two keys never share a name. */
function brief(value: unknown): string {
  const text = inOneLine(value)
  if (text.length <= MAX_LENGTH) return text
  let sum = 0
  for (let at = 0; at < text.length; at++) sum = (sum * 31 + text.charCodeAt(at)) >>> 0
  return `${text.slice(0, 40)}…${sum.toString(36)}…${text.slice(-30)}`
}

export function handleName(scope: ScopeInfo): string {
  if (scope.name !== undefined) return scope.name
  const file = shortSource(scope)?.replace(/:\d+$/, '')
  return `anonymous #${scope.handleId}${file ? ` (${file})` : ''}`
}

const names = new WeakMap<ScopeInfo, string>()

/** Such as `cart`, `user(7)` or `form in <Editor> #2`. */
export function scopeName(scope: ScopeInfo): string {
  const key = (): string => (scope.keyed ? `(${brief(scope.key)})` : '')
  return (
    names.get(scope) ??
    handleName(scope) + key() + (scope.provider ? ` in <${scope.provider}>` : '')
  )
}

/** Numbers the live scopes of one registry that would otherwise have the same name. */
export class Namesakes {
  private readonly groups = new Map<string, { live: number; last: number }>()
  private readonly plainNames = new WeakMap<ScopeInfo, string>()

  add(scope: ScopeInfo): void {
    if (this.plainNames.has(scope) || names.has(scope)) return
    const name = scopeName(scope)
    const group = this.groups.get(name) ?? { live: 0, last: 0 }
    this.groups.set(name, group)
    this.plainNames.set(scope, name)
    group.live++
    names.set(scope, group.last++ ? `${name} #${group.last}` : name)
  }

  remove(scope: ScopeInfo): void {
    const name = this.plainNames.get(scope)
    this.plainNames.delete(scope)
    if (name !== undefined && !--this.groups.get(name)!.live) this.groups.delete(name)
  }
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`

export const lifetimeNames: Record<ScopeLifetime, string> = {
  auto: 'auto',
  kept: 'kept',
  waiting: 'waiting to be disposed',
  unclaimed: 'never had a consumer',
}

export const lifetimeOf = ({ clearedBy, lifetime }: ScopeInfo): string =>
  clearedBy === undefined
    ? lifetimeNames[lifetime]
    : `cleared by "${clearedBy}", until its next use`

/** Such as `version 2, no expiry`. */
export function termsOf({ version, expiresAt }: NonNullable<ScopeInfo['stored']>[number]): string {
  const expiry = expiresAt ? `expires ${new Date(expiresAt).toLocaleString('en-GB')}` : 'no expiry'
  return `version ${version ?? 0}, ${expiry}`
}

export function componentName(
  instance: ComponentInternalInstance | undefined,
  name = instance?.type.name || instance?.type.__name,
): string {
  const file = instance?.type.__file?.match(/([^/\\]+)\.\w+$/)?.[1]
  return `<${name ?? file ?? 'Anonymous'}>`
}

/** In development, the library says which effect scope a consumer is. */
const effectsOf = (consumer: ConsumerInfo): EffectScope | undefined =>
  (consumer as { effects?: EffectScope }).effects

const effectScopeNames = new WeakMap<EffectScope, string>()

/** As it joins, because only then is its code on the stack. */
export function noteConsumer(consumer: ConsumerInfo): void {
  const effects = effectsOf(consumer)
  if (effects) nameEffectScope(effects, whereAmI)
}

function whereAmI(): string {
  const instance = getCurrentInstance()
  if (instance && 'subTree' in instance) return ` in ${componentName(instance)}`
  const place = currentPlace()
  return place ? ` at ${place}` : ''
}

function nameEffectScope(effects: EffectScope, where?: () => string): string {
  const known = effectScopeNames.get(effects)
  if (known) return known
  const store = storeBehind(effects)
  const name = store === undefined ? `an effect scope${where?.() ?? ''}` : `Pinia store "${store}"`
  effectScopeNames.set(effects, name)
  return name
}

export function consumerName(consumer: ConsumerInfo): string {
  const { type, name, instance, scope, trace } = consumer
  const effects = effectsOf(consumer)
  if (effects) return nameEffectScope(effects)
  const component = componentName(instance, name)
  if (type === 'component') return component
  if (scope) return scopeName(scope)
  if (type === 'effectScope') return 'an effect scope'
  if (instance) return `${component}, which provides it`
  return trace ? `a lease taken at ${placeOf(trace.split('\n')[0]!)}` : 'a lease'
}

/** A template's inline handler or render function, as Chromium and as Firefox print it. */
const COMPILED_NAME = /^.*(?:_cache|_sfc_render).*?(?: \((.*)\)|@(.*))$/

/** A stack frame with a short path. A browser counts the lines of compiled code, so those go. */
const placeOf = (frame: string): string =>
  frame
    .trim()
    .replace(/^at ((Module|Object|Proxy)\.)?/, '')
    .replace(/\?[^:)]*/, '')
    .replace(/(https?:\/\/.*\.(?:[cm]?ts|[jt]sx)):\d+:\d+/, '$1')
    .replace(/[^ (@]*\/[^ ]*$/, shortPath)
    .replace(/\.vue:\d+:\d+/, '.vue')
    .replace(COMPILED_NAME, '$1$2')

/** The app's innermost frame in a stack, or in the current one. */
export function currentPlace(stack = captureStack(50).stack): string | undefined {
  const [frame] = userFramesOf({ stack })
  return frame && placeOf(frame)
}

/** A place as its function, if the user has given that a name, and its file. */
export function splitPlace(place: string): { name?: string; file: string } {
  const [, printed, file] =
    place.match(/^(?:async )?(\S+).*? \((.*)\)$/) ?? place.match(/^(.*?)@(.*)$/) ?? []
  if (!file) return { file: place }
  // An engine names a callback after the code around it: `load.then.failed.value`, `load/<`.
  const name = printed!.replace(/^async\*/, '').replace(/(\.(then|catch|finally)\b|\/).*/, '')
  const isUsers = /^[\w$.]+$/.test(name) && !/^(setup|new)$|^watch\w*\.|\.value$/.test(name)
  return { name: isUsers ? name : undefined, file }
}

export function errorText(error: unknown): string {
  return error instanceof Error ? `${error.name}: ${error.message}` : brief(error)
}
