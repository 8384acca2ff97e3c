import { effect } from 'vue'
import type { Run } from '../core/lifetime/records'
import { detachedScope, onStop } from '../core/vue/effect-scope'
import { onReadByRun, type AsyncData, type NuxtApp } from './nuxt-app'

/**
 * Nuxt keeps a key's data, and the handler that first fetched it, while anyone uses the key.
 * A reset drops both for the keys that its run had fetched, so that the new run fetches afresh.
 */
export function refetchOnReset(nuxtApp: NuxtApp, clearNuxtData: (key: string) => void): void {
  const keysByRun = new WeakMap<Run, Set<string>>()

  function noteFetch(run: Run, key: string): void {
    const keys = keysByRun.get(run) ?? new Set()
    if (!keys.size) {
      keysByRun.set(run, keys)
      onStop(run.effects, () => {
        if (run.scope.state === 'ending' && !run.failure) keys.forEach(forget)
      })
    }
    keys.add(key)
  }

  function forget(key: string): void {
    const entry = nuxtApp._asyncData[key]
    entry?._abortController?.abort(new DOMException('The scope was reset.', 'AbortError'))
    // What a prerendered or cached page came with, which Nuxt would prefer to fetching.
    delete nuxtApp.static.data[key]
    nuxtApp.runWithContext(() => clearNuxtData(key))
    if (!entry?._init) return
    entry._off()
    handUsersOn(nuxtApp, key, entry)
  }

  // Fetching a key asks for its promise. `useNuxtData`, which only reads, does not.
  nuxtApp._asyncDataPromises = onReadByRun(nuxtApp._asyncDataPromises, noteFetch)
}

/** Moves the count of the key's other users to its new entry, so that Nuxt keeps that entry for them. */
function handUsersOn(nuxtApp: NuxtApp, key: string, old: AsyncData): void {
  const effects = detachedScope()
  effects.run(() =>
    effect(() => {
      const next = nuxtApp._asyncData[key]
      if (!next || next === old) return
      effects.stop()
      // With these counted, Nuxt will not see a first caller.
      if (old._deps && !next._deps) next._on?.()
      next._deps += old._deps
      Object.defineProperty(old, '_deps', {
        get: () => next._deps,
        set: (count: number) => (next._deps = count),
      })
      old._off = () => next._off()
    }),
  )
}
