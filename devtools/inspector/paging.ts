import type { ScopeInfo } from '../../lib/index'
import { PANEL_LIMITS, type Limits } from './display'

/** The key of the editable row that pages. An edit names no section, so no member may have it. */
export const FIRST_ROW = 'show from row\u200b\u200b'

const firstRows = new WeakMap<ScopeInfo, number>()

export const limitsFor = (scope: ScopeInfo): Required<Limits> => ({
  ...PANEL_LIMITS,
  row: firstRows.get(scope) ?? 0,
})

export function showFromRow(scope: ScopeInfo, row: number): void {
  if (Number.isFinite(row)) firstRows.set(scope, Math.max(0, Math.floor(row)))
}

export function turnPage(scope: ScopeInfo, pages: number): void {
  showFromRow(scope, limitsFor(scope).row + pages * PANEL_LIMITS.items)
}
