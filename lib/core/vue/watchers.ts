// Vue does not tell who made a watcher, and lets nobody hold back one that it has queued.
import { EffectScope, onWatcherCleanup, type ReactiveEffect } from 'vue'
import type { Effects } from './effect-scope'

export interface Watcher extends Effects {
  fn?: unknown
  /** Vue 3.5. A `sync` watcher's is the job itself, which takes an argument. */
  scheduler?: () => void
  trigger?(): void
  /** Vue 3.6. */
  flush?: string
  notify(): void
  pause(): void
}

type Visit = (watcher: Watcher) => void

const visited = new WeakSet<Effects>()

/** Visits the watchers that are new in a scope tree, and those that its children get later. */
export function visitNewWatchers(scope: EffectScope, visit: Visit): void {
  const { effects, scopes, depsTail } = scope as Effects
  // The new ones are at the end, so the walk stops at the first that it knows.
  for (const list of [effects ?? [], scopes ?? []]) {
    let at = list.length - 1
    while (at >= 0 && visitIfNew(scope, list[at]!, visit)) at--
  }
  let link = depsTail
  while (link && visitIfNew(scope, link.dep, visit)) link = link.prevDep
}

function visitIfNew(parent: EffectScope, child: Effects, visit: Visit): boolean {
  // Vue 3.6 also lists the computeds that were read in the scope.
  if (!('stop' in child)) return true
  if (visited.has(child)) return false
  visited.add(child)
  // Vue pauses only the children that a scope has at the time.
  if (isPaused(parent)) (child as Effects as Watcher).pause()
  if (child instanceof EffectScope) {
    visitNewWatchers(child, visit)
    const { run } = child
    child.run = <T>(task: () => T) => {
      const result = run.call(child, task) as T
      visitNewWatchers(child, visit)
      return result
    }
  } else visit(child as Effects as Watcher)
  return true
}

/** Whether `watch` or `watchEffect` made it, and not `effect` or a component. */
export const isWatcher = (effect: Watcher): boolean => !!(effect.flush ?? effect.onStop)

/** Does what a write to one of its sources does. */
export const wakeWatcher = (watcher: Watcher): void =>
  watcher.trigger ? watcher.trigger() : watcher.notify()

/** Whether it runs in Vue's flush, and not at once. */
export const isQueued = (watcher: Watcher): boolean =>
  watcher.flush ? watcher.flush !== 'sync' : watcher.scheduler?.length === 0

/**
 * Lets `shouldWait` hold back a queued watcher when Vue's flush comes to it, until it calls `retry`.
 * A job asks whether its watcher is dirty before it runs it. Vue's answer evaluates computeds,
 * which may start scopes, so those wait too.
 */
export function guardTurn(watcher: Watcher, shouldWait: (retry: () => void) => boolean): void {
  if (!isQueued(watcher)) return
  const retry = (): void => wakeWatcher(watcher)
  Object.defineProperty(watcher, 'dirty', {
    get: () => !shouldWait(retry) && Reflect.get(Object.getPrototypeOf(watcher), 'dirty', watcher),
  })
}

/** In Vue 3.6, a watcher has this flag until its getter begins. In 3.5 it never has. */
const DIRTY = 16

/**
 * Calls `cleanup` before the watcher's next callback, or when it stops. Vue 3.6 also runs cleanups
 * before the getter, which may give the same value. Then ours goes back on the list.
 */
export function afterCallback(watcher: ReactiveEffect, cleanup: () => void): void {
  function onCleanup(): void {
    const { fn, flags } = watcher as ReactiveEffect & { flags: number }
    if (!(flags & DIRTY)) return cleanup()
    // Not at once, because Vue is about to empty the list.
    watcher.fn = () => {
      watcher.fn = fn
      afterCallback(watcher, cleanup)
      return watcher.fn()
    }
  }
  onWatcherCleanup(onCleanup, false, watcher)
}

/** Whether the effect scope has been paused. */
export function isPaused(scope: EffectScope): boolean {
  const { _isPaused, flags } = scope as unknown as { _isPaused?: boolean; flags?: number }
  return _isPaused ?? !!(flags! & 256)
}
