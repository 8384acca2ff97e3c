import { EffectScope } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import { display, toText, type Limits } from '../inspector/display'
import { stateMembersOf } from '../inspector/members'
import type { EndedRun } from '../tab/protocol'

const MAX_SCOPES = 500
const MAX_RUNS = 3
const MAX_MEMBERS = 30
const LIMITS: Limits = { items: 20, depth: 4, values: 60 }

/** In development the library calls what it finds here just before a run ends. */
const BEFORE_END = Symbol.for('vue-lifetimes.before-end')

/** By scope id, oldest first. Text alone. */
const ended = new Map<number, EndedRun[]>()
const justEnded = new Set<number>()

export const endedRunsOf = (id: number): EndedRun[] => ended.get(id) ?? []

export function keepLastValues(isWanted: boolean): void {
  Reflect.set(EffectScope, BEFORE_END, isWanted ? note : undefined)
}

export const forgetLastValues = (): void => ended.clear()

/** A hot reload has carried the values over, so they were not lost. */
export function forgetLastRun(id: number): void {
  if (justEnded.delete(id)) ended.get(id)?.pop()
}

function note(scope: ScopeInfo): void {
  const values = valuesOf(scope)
  if (!values.length) return
  const runs = [...endedRunsOf(scope.id), { time: Date.now(), values }].slice(-MAX_RUNS)
  ended.delete(scope.id)
  ended.set(scope.id, runs)
  if (justEnded.add(scope.id).size === 1) queueMicrotask(() => justEnded.clear())
  if (ended.size > MAX_SCOPES) ended.delete(ended.keys().next().value!)
}

function valuesOf(scope: ScopeInfo): EndedRun['values'] {
  try {
    const members = scope.value === undefined ? [] : stateMembersOf(scope)
    const values: EndedRun['values'] = members
      .slice(0, MAX_MEMBERS)
      .map((it) => [it.label, toText(display(it, LIMITS))])
    const hidden = members.length - values.length
    return hidden ? [...values, ['…', `(cut short: ${hidden} more)`]] : values
  } catch {
    // A result that cannot be read must not keep its run from ending.
    return []
  }
}
