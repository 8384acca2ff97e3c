// A page hands its view to something that outlives it, such as a request interceptor. The view
// stays with the old user's run.
import { hasInjectionContext } from 'vue'
import { contentKey, type AnyBorrower } from '../lifetime/borrower'
import type { Borrower, Run } from '../lifetime/records'
import { currentInstance } from '../vue/instance'
import { callSiteOf, inFile } from './call-site'
import { handOver } from './stale-view'
import { warnOnce } from './warn-once'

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
