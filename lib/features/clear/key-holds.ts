// The calls that hold a key. A view that follows its key shows the earlier key's result until an
// async scope has the next one, and a logout must blank that too.
import type { Ref } from 'vue'
import { definitionOfScope, kindOf } from '../../core/handle/extension'
import { guard } from '../../core/lifetime/notify'
import type { Run, Scope } from '../../core/lifetime/records'
import { cellOf, markStale, wake, type Cell } from '../../core/view/cell'
import type { KeyHold, KeysExtension } from './integration'
import { blankFor, hasUsed } from './old-views'

const keysOf = (scope: Scope): KeysExtension | undefined => kindOf(definitionOfScope(scope))

export const isKey = (scope: Scope): boolean => !!keysOf(scope)?.holdsOn

/** Nothing, unless the scope is a key's. */
export const holdsOn = (scope: Scope): KeyHold[] => keysOf(scope)?.holdsOn?.(scope) ?? []

const runShownBy = (cell: Cell | undefined): Run | undefined =>
  cellOf(cell?.source)?.owner as Run | undefined

/** The run of an earlier key that the call's awaited view still shows. A use may have restarted it. */
function earlierRunOf({ root, scope }: KeyHold): Run | undefined {
  const run = runShownBy(root?.outcome?.awaited)
  return run?.scope === scope ? undefined : run
}

/** Makes the call's view blank wherever it forwards to a scope that it has left. */
export function blankEarlierKey({ root, scope }: KeyHold): void {
  for (const cell of [root, root?.outcome?.awaited]) {
    const run = runShownBy(cell)
    if (!cell || !run || run.scope === scope) continue
    const stale = new Set<Ref>()
    markStale(cell.owner, stale)
    cell.retarget(cell.owner, blankFor(cellOf(cell.source)!, scope ?? run.scope), stale)
    guard(run.scope, () => wake(stale))
  }
}

/** For the earlier keys that a logout cannot guard, because their scopes had ended without it. */
export function blankEndedKeys(scope: Scope, label: string, cleared: Map<unknown, unknown>): void {
  const isLabelled = scope.blueprint.options.labels?.includes(label)
  for (const hold of holdsOn(scope)) {
    const run = earlierRunOf(hold)
    if (!run?.ended || cleared.has(run.scope)) continue
    if (isLabelled || hasUsed([run], (it) => it === label)) blankEarlierKey(hold)
  }
}
