// Vue does not say which effect is reading, nor when it has stopped. A ref's links do.
import { shallowRef, type EffectScope, type Ref } from 'vue'
import type { Effects } from './effect-scope'
import type { Instance } from './instance'

/** A computed, a watcher or a render effect. */
export type Reader = object

interface Link {
  sub: Reader
  dep: object
  nextDep?: Link
}
interface Dep {
  subs?: Link
  /** Vue 3.5 lists a computed in `subs` only while something watches it. */
  activeLink?: Link
}

const depOf = (ref: object): Dep => (ref as { dep: Dep }).dep

/** The effect that is tracking now, if any. It comes to depend on `probe`, which nothing has read. */
export function currentReader(probe: Ref = shallowRef()): Reader | undefined {
  void probe.value
  const { activeLink, subs } = (probe as unknown as { dep: Dep }).dep
  return (activeLink ?? subs)?.sub
}

/** Calls back when a reader starts or stops listening to the ref. */
export function onReadersChange(probe: Ref, callback: () => void): void {
  let { subs } = depOf(probe)
  Object.defineProperty(depOf(probe), 'subs', {
    get: () => subs,
    set(link?: Link) {
      subs = link
      callback()
    },
  })
}

/** Whether the reader's latest evaluation read the ref. Vue 3.5.0 leaves past readers in `subs`. */
export function hasRead(reader: Reader, ref: Ref): boolean {
  let link = (reader as { deps?: Link }).deps
  while (link && link.dep !== depOf(ref)) link = link.nextDep
  return !!link
}

/** `hasRead`, for many refs. */
export function readBy(reader: Reader): (ref: Ref) => boolean {
  const deps = new Set<object>()
  for (let link = (reader as { deps?: Link }).deps; link; link = link.nextDep) deps.add(link.dep)
  return (ref) => deps.has(depOf(ref))
}

/** Whether the reader has read the ref, directly or through computeds. */
export function dependsOn(reader: Reader, ref: Ref): boolean {
  const readers = new Set([reader])
  for (const next of readers) {
    for (let link = (next as { deps?: Link }).deps; link; link = link.nextDep) {
      if (link.dep === depOf(ref)) return true
      // In Vue 3.6 a computed is its own dependency.
      readers.add((link.dep as { computed?: Reader }).computed ?? link.dep)
    }
  }
  return false
}

/** Whether the reader hears of changes: an effect does, and so does a computed that an effect reads. */
export const isWatched = (reader: Reader): boolean => !('dep' in reader) || !!depOf(reader).subs

export const isRenderOf = (instance: Instance, reader: Reader): boolean =>
  (instance.effect as Reader) === reader

/** Whether the watcher was made directly in this effect scope. */
export function isWatcherOf(scope: EffectScope, watcher: Reader): boolean {
  const { effects } = scope as Effects
  // From the end, where a watcher that is being made is.
  return effects ? effects.lastIndexOf(watcher) >= 0 : (watcher as Effects).subs?.sub === scope
}
