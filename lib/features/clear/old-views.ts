// The views of a scope that still show a run which has ended.
import type { Ref } from 'vue'
import { hasUnknownSources } from '../../core/lifetime/both-entries'
import { fail } from '../../core/lifetime/errors'
import { guard } from '../../core/lifetime/notify'
import type { Run, Scope } from '../../core/lifetime/records'
import { markStale, wake, type Cell, type ViewOwner } from '../../core/view/cell'
import { isBareThenable, type Source } from '../../core/view/shapes'
import { StableRef } from '../../core/view/stable-ref'
import { isTriggerable } from '../../core/vue/refs'
import { blankOf } from './blank'

export const rootsOf = ({ view, otherViews }: Scope): Cell[] =>
  [view, ...(otherViews ?? [])].flatMap(({ root }) => root ?? [])

const oldViewsOf = (scope: Scope): Cell[] =>
  rootsOf(scope)
    .flatMap((root) => [root, root.outcome?.awaited ?? []].flat())
    .filter((cell) => cell.shape && (cell.owner as Run).ended)

/** Calls back before each use of them, and wakes their readers. */
export function guardOldViews(scope: Scope, beforeUse: () => void): void {
  changeOldViews(scope, beforeUse, (cell) => cell.source)
}

export function blankOldViews(scope: Scope, beforeUse?: () => void): void {
  // A primitive has no facade that could be guarded.
  for (const root of rootsOf(scope)) {
    if (!root.shape && scope.state !== 'running') root.facade = undefined
  }
  changeOldViews(scope, beforeUse, (cell) => blankFor(cell, scope))
}

/** What an old view shows in place of its source, until the scope has a result. */
export function blankFor({ source, outcome }: Cell, scope: Scope): Source {
  const action = (): void => {
    const { failure } = scope.run
    if (failure) throw failure.error
    if (scope.state !== 'pending') return
    const fix = process.env.NODE_ENV !== 'production' && 'Await the handle again first.'
    fail(scope.blueprint.name, 'is starting over after a logout, and has no result yet', fix)
  }
  if (!isBareThenable(source)) return blankOf(source, action) as Source
  // Those who are waiting get the next result or an error. To hand them the view would be a use.
  if (!outcome?.awaited || outcome.waiters.size) return source
  return Promise.resolve(blankOf(outcome.awaited.source, action)) as unknown as Source
}

/**
 * A scope without the label shows its last run while the next is pending, or has failed. That run
 * sees the scopes that it used as they were when it ended, so it passes the old user on.
 */
export function passesOnOldUser(scope: Scope, label: string): boolean {
  const shown = oldViewsOf(scope).map(({ owner }) => owner as Run)
  return hasUsed(shown, (it) => it === label)
}

/** Whether one of the runs may have used a scope with such a label, however indirectly. */
export function hasUsed(first: Run[], matches: (label: string) => boolean): boolean {
  const runs = new Set(first)
  for (const run of runs) {
    if (hasUnknownSources(run)) return true
    for (const { scope: used, root } of run.borrowed?.values() ?? []) {
      if (used.blueprint.options.labels?.some(matches)) return true
      if (root) runs.add((root.outcome?.awaited ?? root).owner as Run)
    }
  }
  return false
}

/** Points each old view at `next`, and makes it call `refresh` before each use. */
function changeOldViews(
  scope: Scope,
  refresh: (() => void) | undefined,
  next: (cell: Cell) => unknown,
): void {
  const stale = new Set<Ref>()
  for (const cell of oldViewsOf(scope)) {
    // Not the run itself: the views that it has left to late code must stay as they are.
    const run = (cell.owner as GuardingOwner).run ?? cell.owner
    const owner: GuardingOwner = Object.assign(Object.create(run), { run, refresh })
    markStale(cell.owner, stale)
    cell.retarget(owner, next(cell) as Source, stale)
    if (refresh) readThroughCells(cell, stale)
  }
  guard(scope, () => wake(stale))
}

interface GuardingOwner extends ViewOwner {
  /** The ended run that it stands for. */
  run?: ViewOwner
}

/** A stable ref reads the real ref directly, which would skip the owner's `refresh`. */
function readThroughCells(cell: Cell | undefined, stale: Set<Ref>): void {
  if (!cell?.shape) return
  const source = cell.source as unknown as Ref
  if (StableRef.is(cell.facade) && isTriggerable(source)) {
    stale.add(source)
    cell.facade._forwardTo(source, false)
  }
  cell.members?.forEach((member) => {
    readThroughCells(member, stale)
    readThroughCells(member.replacement, stale)
  })
}
