// A template unwraps only its top-level refs, so `v-model="cart.note"` assigns over the ref.
import type { Run } from '../lifetime/records'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

export function watchReplacedRefs(run: Run): void {
  run.onRefReplaced = (key) => {
    const name = String(key)
    warnOnce(
      run.scope.blueprint,
      `replaced ${name}`,
      'my-state-disappeared',
      () =>
        `the ref "${name}" was replaced by a plain value for every consumer${inFile(callSiteOf())}`,
      `Assign to ${name}.value. For v-model, destructure the ref or wrap the view in reactive().`,
    )
  }
}
