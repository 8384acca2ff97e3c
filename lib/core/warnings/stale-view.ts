// `const auth = useAuth()` at the top of a module holds nothing, so the scope can end under it.
import { hasInjectionContext } from 'vue'
import type { Caller } from '../caller/caller'
import type { Scope } from '../lifetime/records'
import type { Cell, ViewOwner } from '../view/cell'
import { callSiteOf, captureStack, fileOf, inFile, userFramesOf } from './call-site'
import { warnOnce } from './warn-once'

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
export function handOver(cell: Cell | undefined, owner: ViewOwner): void {
  if (!cell) return
  cell.owner = owner
  cell.members?.forEach((member) => handOver(member, owner))
  handOver(cell.outcome?.awaited, owner)
}
