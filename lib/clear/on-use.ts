import type { Ref } from 'vue'
import type { Scope, View } from '../lifetime/records'
import { markStale, wake, type Cell } from '../view/cell'
import { StableRef } from '../view/stable-ref'
import { guard } from '../lifetime/notify'
import { isTriggerable } from '../vue/refs'

export const viewsOf = (scope: Scope): View[] => [scope.view, ...(scope.otherViews ?? [])]

/**
 * Makes a stopped scope start over when one of its views is next used, and wakes their readers.
 * So a module that keeps a view never reads the old user, and a scope that nobody uses never runs.
 */
export function resumeOnUse(scope: Scope): void {
  if (scope.run.refresh) return
  const stale = new Set<Ref>()
  scope.run.refresh = () => scope.reset?.resume?.(scope)
  for (const { root } of viewsOf(scope)) readThroughCell(root, stale)
  guard(scope, () => wake(stale))
}

/** A stable ref reads the real ref directly, which would skip the owner's `refresh`. */
function readThroughCell(cell: Cell | undefined, stale: Set<Ref>): void {
  if (!cell?.shape) return
  const { facade, source } = cell
  markStale(cell.owner, stale)
  if (StableRef.is(facade) && isTriggerable(source as unknown as Ref)) {
    stale.add(source as unknown as Ref)
    facade._forwardTo(source as unknown as Ref, false)
  }
  cell.members?.forEach((member) => {
    readThroughCell(member, stale)
    readThroughCell(member.replacement, stale)
  })
  readThroughCell(cell.outcome?.awaited, stale)
}
