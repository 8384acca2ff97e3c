// A view that is used after its scope has ended, or after its page has left a boundary.
import { hasInjectionContext } from 'vue'
import type { Caller } from '../caller/caller'
import { contentKey, type AnyBorrower } from '../lifetime/borrower'
import type { Borrower, Run, Scope } from '../lifetime/records'
import type { Cell, ViewOwner } from '../view/cell'
import { currentInstance } from '../vue/instance'
import { callSiteOf, captureStack, fileOf, inFile, userFramesOf } from './call-site'
import { warnOnce } from './warn-once'

// `const auth = useAuth()` at the top of a module holds nothing, so the scope can end under it.

const MAX_CALLS = 10

/** The first calls that were made for no consumer. */
const outsiders = new WeakMap<Scope, Error[]>()

/** A guard or an event handler uses its view and drops it, so only other code is noted. */
export function noteOutsider(scope: Scope, { consumer, run }: Caller): void {
  if (consumer || run || hasInjectionContext() || globalThis.event) return
  const calls = outsiders.get(scope) ?? []
  // As text, because an error that has not been formatted pins the functions on its stack.
  if (calls.length < MAX_CALLS) calls.push({ stack: captureStack().stack } as Error)
  outsiders.set(scope, calls)
}

/**
 * All callers share one view, and a component that has unmounted may well write to it late.
 * So the warning is for a use from a file that has made one of those calls.
 */
export function watchStaleViews(scope: Scope): void {
  const calls = outsiders.get(scope)
  const { run, view, blueprint, endedBy } = scope
  if (!calls || endedBy === 'registry' || endedBy === 'error') return
  const owner: ViewOwner = Object.create(run)
  owner.refresh = () => {
    const use = captureStack()
    const files = userFramesOf(use).map(fileOf)
    const call = calls.find((it) => files.includes(fileOf(userFramesOf(it)[0] ?? '')))
    if (!call) return
    owner.refresh = undefined
    warnOnce(
      blueprint,
      'stale view',
      'the-old-user-came-back',
      () =>
        `a view was used after its scope had ended${inFile(callSiteOf(use))}. ` +
        `It was taken outside any component${inFile(callSiteOf(call))}, which holds nothing`,
      'Call the handle each time that you need it, hold it with acquire(), or give it destroy: false.',
    )
  }
  // Only this view: other scopes' runs have views of their own.
  handOver(view.root, owner)
}

/** Gives a view another owner, which is told of its uses. */
function handOver(cell: Cell | undefined, owner: ViewOwner): void {
  if (!cell) return
  cell.owner = owner
  cell.members?.forEach((member) => handOver(member, owner))
  handOver(cell.outcome?.awaited, owner)
}

// A page hands its view to something that outlives it, such as a request interceptor. The view
// stays with the old user's run.

/** Whether a guard, or a component or run that lives on, is executing. Late code is none of them. */
export function isNewCodeExecuting(): boolean {
  const instance = currentInstance()
  if (!instance) return hasInjectionContext()
  const content = instance.provides[contentKey] as AnyBorrower | undefined
  return instance.scope.active && !instance.isUnmounted && !content?.ended
}

/** Call it once the content's views have been pinned. */
export function watchKeptViews({ borrowed }: Borrower): void {
  for (const { root, scope } of borrowed?.values() ?? []) {
    if (!root?.shape || !scope.blueprint.options.labels) continue
    const run = root.owner as Run
    const owner: Run = Object.create(run)
    owner.onUse = () => {
      run.onUse?.()
      if (!run.ended || !isNewCodeExecuting()) return
      warnOnce(
        scope.blueprint,
        'kept view',
        'the-old-user-came-back',
        () =>
          `a view was used after its page had left a <LabelBoundary>${inFile(callSiteOf())}, ` +
          "and still shows that page's state",
        'Call the handle each time that you need it, instead of keeping what a component took. ' +
          'If the view was the argument of another handle, give that handle the same label.',
      )
    }
    handOver(root, owner)
  }
}
