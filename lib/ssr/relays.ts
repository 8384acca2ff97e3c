// State that one scope returns may be another's, handed on through a view.
import { isRef } from 'vue'
import type { Scope } from '../core/lifetime/records'
import { cellOf } from '../core/view/cell'
import { propertyBehind } from '../core/vue/refs'
import { optionsOf } from './snapshot'

/** The real value behind however many views. */
export function unwrapViews(value: unknown): unknown {
  const cell = cellOf(value)
  return cell ? unwrapViews(cell.source) : value
}

/** The scopes through whose views it comes, also as a ref that `toRef` made of a view. */
export function scopesBehind(value: unknown): Scope[] {
  const cell = cellOf(value)
  if (!cell) return isRef(value) ? scopesBehind(propertyBehind(value)?.[0]) : []
  const { scope } = cell.owner as { scope?: Scope }
  return [...(scope ? [scope] : []), ...scopesBehind(cell.source)]
}

/** Whether its options keep some of its state on the server. */
export const withholds = (scope: Scope): boolean => (optionsOf(scope).hydrate ?? true) !== true

/** Whether it is for this scope to say what of its state is sent. */
export const decides = (scope: Scope): boolean => !!optionsOf(scope).name || withholds(scope)
