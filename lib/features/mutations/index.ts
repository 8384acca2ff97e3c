import { isProxy, isRef, toRaw, watch } from 'vue'
import type { ScopeInfo, ScopePlugin } from '../../core/handle/types'
import { refuse } from '../../core/lifetime/errors'
import { hasProperties, type Source } from '../../core/view/shapes'
import { isCollection, isDerivedRef, isGroup, stateKeysOf } from '../../core/view/state'
import { joinPath } from '../../core/view/walk'
import { stackAbove, warnOfUnknownOptions } from '../../core/warnings/index'

/** One write to a scope's state. */
export interface Mutation {
  scope: ScopeInfo
  /** Such as `a.b[2]`. Empty when the result is one ref and its value was replaced. */
  keyPath: string
  oldValue: unknown
  newValue: unknown
  /** As `Date.now()` gave it. */
  time: number
  /** The stack of the write. */
  trace: string
}

/**
 * A plugin that reports each write to the state that a composable returns. In development only:
 * it walks the whole state on every write.
 *
 * @example
 * defineShared(useCart, { plugins: [observeMutations({ onChange: console.log })] })
 */
export function observeMutations(options: { onChange(mutation: Mutation): void }): ScopePlugin {
  if (typeof options?.onChange !== 'function') {
    const fix = process.env.NODE_ENV !== 'production' && 'Pass { onChange(mutation) { ... } }.'
    refuse('observeMutations', 'onChange is not a function', fix)
  }
  if (process.env.NODE_ENV !== 'production') {
    warnOfUnknownOptions('observeMutations', options, { onChange: true })
  }
  return (scope, result) => watchWrites(result, (write) => options.onChange({ scope, ...write }))
}

type Write = Omit<Mutation, 'scope'>

/** What each ref or object held at one moment, and where it was found. */
type Survey = Map<object, { path: string; slots: Map<unknown, unknown> }>

const wholeValue = Symbol()

// Compares surveys, because Vue's `onTrigger` reports only the first write of a `splice` or `push`.
export function watchWrites(state: unknown, onWrite: (write: Write) => void): void {
  if (process.env.NODE_ENV === 'production') return
  watch(
    () => survey(state),
    (now, before) => {
      const common = { time: Date.now(), trace: stackAbove(0, 40) }
      for (const [holder, { path, slots }] of now) {
        const old = before.get(holder)?.slots
        if (!old) continue
        for (const key of new Set([...old.keys(), ...slots.keys()])) {
          const [oldValue, newValue] = [old.get(key), slots.get(key)]
          if (Object.is(oldValue, newValue) && old.has(key) === slots.has(key)) continue
          const keyPath = key === wholeValue ? path : joinPath(path, key)
          onWrite({ keyPath, oldValue, newValue, ...common })
        }
      }
    },
    { flush: 'sync' },
  )
}

function survey(state: unknown): Survey {
  const found: Survey = new Map()
  const queue: [unknown, string][] = [[state, '']]
  for (const [holder, path] of queue) {
    if (!hasProperties(holder) || found.has(toRaw(holder))) continue
    if (isDerivedRef(holder)) continue
    if (holder !== state && !isRef(holder) && !isProxy(holder) && !isGroup(holder)) continue
    const slots = new Map<unknown, unknown>()
    found.set(toRaw(holder), { path, slots })
    for (const [key, value] of slotsOf(holder)) {
      slots.set(key, toRaw(value))
      if (hasProperties(value)) queue.push([value, key === wholeValue ? path : joinPath(path, key)])
    }
  }
  return found
}

function slotsOf(holder: Source): Iterable<[unknown, unknown]> {
  if (isRef(holder)) return [[wholeValue, holder.value]]
  if (isCollection(holder)) return holder.entries()
  return stateKeysOf(holder).map((key) => [key, holder[key]])
}
