// A component that is saved before its composable destructures a member that is not there yet.
// No view can turn that `undefined` into a function, so the component has to be set up again.
import { getCurrentScope, onScopeDispose, toRaw } from 'vue'
import type { Run, Scope } from '../../core/lifetime/records'
import type { Cell } from '../../core/view/cell'
import { hasProperties, isAccessor } from '../../core/view/shapes'
import { currentInstance, type Instance } from '../../core/vue/instance'
import { currentReader } from '../../core/vue/readers'
import { isVueMark } from '../../core/vue/refs'

interface Miss {
  path: PropertyKey[]
  /** The component, or the stand-in of the run, whose setup has read it. */
  instance: Instance
}

const missesByScope = new WeakMap<Scope, Set<Miss>>()

const pathTo = ({ parent, key }: Cell): PropertyKey[] =>
  parent && key !== undefined ? [...pathTo(parent), key] : []

export function noteMisses(run: Run): void {
  const { scope } = run
  run.onMiss = (cell, key) => {
    const isProbe = typeof key === 'symbol' || isVueMark(`${key}`)
    // A reader reads again after the update.
    if (isProbe || cell.shape === 'ref' || !getCurrentScope() || currentReader()) return
    const instance = currentInstance()
    if (!instance) return
    const misses = missesByScope.get(scope) ?? new Set()
    const miss = { path: [...pathTo(cell), key], instance }
    missesByScope.set(scope, misses.add(miss))
    onScopeDispose(() => misses.delete(miss))
  }
}

/** Runs no getter. */
function has(value: unknown, [key, ...rest]: PropertyKey[]): boolean {
  if (key === undefined) return value !== undefined
  if (!hasProperties(value)) return false
  const raw = toRaw(value)
  return isAccessor(raw, key) || has(raw[key], rest)
}

/** Those whose setup missed a member that the new run has added. */
export const whoMissed = (old: Run, run: Run): Instance[] =>
  [...(missesByScope.get(run.scope) ?? [])]
    .filter(({ path }) => !has(old.result, path) && has(run.result, path))
    .map(({ instance }) => instance)
