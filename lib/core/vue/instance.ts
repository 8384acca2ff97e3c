// What a component instance knows about itself and does not publish.
import {
  EffectScope,
  getCurrentInstance,
  getCurrentScope,
  getCurrentWatcher,
  hasInjectionContext,
  ReactiveEffect,
  version,
  watchSyncEffect,
  type ComponentInternalInstance,
  type ErrorCodes,
} from 'vue'
import type { Provides } from './app'

/** The state of `useId`. */
export type Ids = [prefix: string, next: number, boundaries: number]

/** These fields are private too. Any file may read them through this type. */
export interface Instance extends ComponentInternalInstance {
  scope: EffectScope
  provides: Provides
  parent: Instance | null
  ids: Ids
}

/** For `handleError`. Vue reports a cleanup's error as that of an unmounted hook. */
export const UNMOUNTED_HOOK = 'um' as unknown as ErrorCodes

const hasVapor = !version.startsWith('3.5.')

/**
 * The current instance, Vapor's included. For those `getCurrentInstance` gives nothing,
 * or a parent that is rendering; they show only on the job of a watcher that they make.
 */
export function currentInstance(): Instance | undefined {
  let instance = (getCurrentInstance() ?? undefined) as Instance | undefined
  const scope = getCurrentScope()
  if (hasVapor && scope && scope !== instance?.scope && hasInjectionContext()) {
    watchSyncEffect(() => {
      instance = (getCurrentWatcher() as { job?: { i?: Instance } }).job?.i ?? instance
    })()
  }
  return instance
}

/** What `inject` reads in this instance, unless `app.runWithContext` sends it elsewhere. */
export const injectableIn = (instance: Instance): Provides | undefined =>
  instance.parent?.provides ?? (hasVapor ? instance : instance.vnode).appContext?.provides

/**
 * Whether its setup has paused for an `await`. Only such an instance can be current during
 * someone else's code, and Vue gives only such an instance a prefix of its own for `useId`.
 */
export const hasAwaited = (instance: Instance): boolean =>
  instance.ids[0] !== (instance.parent?.ids?.[0] ?? '')

/** Whether the instance has begun to render. Vue has read its mount hooks by then. */
export const isPastSetup = (instance: Instance): boolean => !!instance.update || instance.isMounted

/**
 * Whether the instance is taking over server-rendered markup: only then has it an element yet.
 * Vapor's has no vnode. Its app empties the container unless it hydrates, so there `markup` tells,
 * which is a node that the container had before.
 */
export const isHydrating = (instance: Instance, markup?: Node): boolean =>
  !instance.isMounted && !!(instance.vnode ? instance.vnode.el : markup?.parentNode)

export const componentName = ({ type }: ComponentInternalInstance): string | undefined =>
  type.name || type.__name

/** Whether it is what Vue puts in a template ref: an element, or a component's public face. */
export function isTemplateTarget(value: unknown): boolean {
  if (typeof Element !== 'undefined' && value instanceof Element) return true
  const instance = (value as { $?: Instance } | undefined)?.$
  return !!instance && (instance.proxy === value || instance.exposeProxy === value)
}

/** The component whose DOM listener is running. Vue links elements to it in development only. */
export function instanceOfEvent(): Instance | undefined {
  const element = globalThis.event?.currentTarget as { __vnode?: { ctx?: Instance } } | undefined
  return element?.__vnode?.ctx
}

/**
 * Whether it is an app, an instance, a vnode, an effect or an effect scope. They have no public
 * mark, and each leads to all the others.
 */
export const isVueMachinery = (raw: object): boolean =>
  raw instanceof EffectScope ||
  raw instanceof ReactiveEffect ||
  'appContext' in raw ||
  ('_context' in raw && '_uid' in raw)

/** Whether it is the component of a `.vue` file, which the compiler marks in development. */
export const isFileComponent = (value: object): boolean => '__file' in value
