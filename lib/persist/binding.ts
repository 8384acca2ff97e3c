// One call of `persist`: keeps a run's state and its stored entry in step.
import { effect, shallowReadonly, shallowRef } from 'vue'
import { defer } from '../lifetime/batch'
import type { Run } from '../lifetime/records'
import { detachedScope, onStop } from '../vue/effect-scope'
import { assign, dataOf, merge, withDefaults } from './data'
import { asideKey, decode, deserialize, encode, serialize } from './format'
import { remove } from './index-of-keys'
import type { Entry, Persistence } from './persistence'
import { inTurn, type Steps } from './steps'
import type { Persisted, PersistOptions } from './types'

export function bind(
  run: Run,
  state: object,
  entry: Entry,
  { index, tabs, afterHydration, erase, report }: Persistence,
  { version = 0, migrate, maxAge = Infinity }: PersistOptions,
): Persisted {
  const { key, storage } = entry
  const ready = shallowRef(false)
  const error = shallowRef<unknown>()
  // Detached, so that a paused scope is still stored.
  const effects = detachedScope()
  const current = effects.run(() => effect(() => dataOf(state), { scheduler: queueWrite }))!
  const defaults = shallowRef(current())
  /** The data that was last read or written, serialized. */
  let base = serialize(undefined)
  /** Whether a write has begun and not succeeded. */
  let isOwed = false
  /** The entry's text as it was last seen, or `null` if there was none. */
  let seen: string | null | undefined
  /** Whether the storage may hold text that the app has not been shown. */
  let isUnread = true
  let isListed = false
  let isQueued = false
  let isWaiting = false
  let isReset = false
  let lastErasure = entry.erasures

  /** Shows data from outside, but for what the app has changed and not written yet. */
  function show(data: unknown, ours = current()): void {
    const theirs = serialize(data)
    const next = merge(data, deserialize(base), ours)
    assign(state, next)
    base = next === data ? serialize(current()) : theirs
  }

  function* load(isOutranked: () => boolean): Steps {
    // Web storage need not wait for a slow index, unless an erasure is on its way.
    const skipsIndex = /Storage/.test(entry.listing.storage!) && !index.isBehind()
    if (!skipsIndex && (yield index.update((all) => all.get(key)?.erased))) {
      yield inTurn(storage, remove(storage, key))
    }
    const text = (yield inTurn(storage, get(key))) as string | null
    if (isOutranked() || text === seen) return
    const isFirst = seen === undefined
    seen = text
    isListed = false
    isUnread = true
    const stored = text === null ? undefined : decode(text, typeof defaults.value === 'string')
    if (stored && !(stored.savedAt! + maxAge < Date.now())) {
      let { data } = stored
      if (stored.version > version) throw new Error(`It has version ${stored.version}`)
      if (stored.version < version && migrate) data = migrate(data, stored.version)
      if (data === undefined && stored.data !== data) throw new Error('migrate returned nothing')
      show(withDefaults(data, dataOf(defaults), !stored.savedAt))
    } else {
      if (stored) yield inTurn(storage, remove(storage, key))
      if (!isFirst) show(dataOf(defaults))
      seen = null
    }
    isUnread = false
    error.value = undefined
  }

  function* get(name: string): Steps<unknown> {
    return (yield storage.getItem(name)) ?? null
  }

  function* setAside(): Steps {
    const text = (yield* get(key)) as string | null
    if (text === null) return
    let nth = 0
    let kept: unknown
    do kept = yield* get(asideKey(key, ++nth))
    while (kept !== null && kept !== text)
    yield storage.setItem(asideKey(key, nth), text)
  }

  function* save(isOutranked: () => boolean): Steps {
    if (isOutranked()) return
    const serialized = serialize(current())
    if (serialized === base && !isOwed) return
    const text = encode(serialized, version)
    entry.writtenAt = Infinity
    isOwed = true
    try {
      // Listed first: what is not in the index, a later logout could not find.
      if (!isListed) yield index.update((all) => isOutranked() || all.set(key, entry.listing))
      yield inTurn(storage, put(text, isOutranked))
    } finally {
      entry.writtenAt = Date.now()
    }
    base = serialized
    seen = text
    isOwed = false
    isListed = !isOutranked()
    isUnread = false
    error.value = undefined
    tabs?.tell({ key })
  }

  function* put(text: string, isOutranked: () => boolean): Steps {
    if (isUnread && !isOutranked()) yield* setAside()
    if (!isOutranked()) yield storage.setItem(key, text)
  }

  /** Takes a read or a write in the entry's turn. An erasure from now on outranks it. */
  function attempt(verb: string, task: typeof load): unknown {
    if (!run.ended) {
      lastErasure = entry.erasures
      entry.isErased = false
    }
    const erasures = lastErasure
    function* steps(): Steps {
      try {
        yield* task(() => isReset || erasures !== entry.erasures)
      } catch (cause) {
        if (!error.value) report(run.scope, `could not ${verb} '${key}'`, cause)
        error.value = cause
      }
      ready.value = true
    }
    return isWaiting || inTurn(entry, steps())
  }

  const read = (): unknown => attempt('read', load)
  const write = (): unknown => attempt('write', save)

  function queueWrite(): void {
    if (isQueued) return
    isQueued = true
    queueMicrotask(() => {
      isQueued = false
      write()
    })
  }

  try {
    base = serialize(defaults.value)
  } catch {
    // The first write reports it.
  }
  entry.live = { read, write }
  ;(run.stored ??= []).push({
    state,
    info: { key, error },
    onReset({ reason, label }) {
      if (reason === 'hmr') return
      isReset = true
      if (!entry.isErased && !tabs?.following.has(label)) erase((_, it) => it === key, [key])
    },
    beforeSnapshot() {
      const ours = current()
      return () => (seen && !isUnread ? assign(state, ours) : show(current(), ours))
    },
  })
  onStop(run.effects, () => {
    entry.live = undefined
    write()
    // Later cleanups may change the state once more.
    defer(() => (write(), effects.stop()), run.scope)
  })
  isWaiting = !!afterHydration?.(run.scope, () => {
    isWaiting = false
    read()
    write()
  })
  read()

  return {
    ready: shallowReadonly(ready),
    error: shallowReadonly(error),
    flush: async () => void (await write()),
  }
}
