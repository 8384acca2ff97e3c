// Development only: the slips that lose or split state. Production never reaches this folder.
import type { Caller } from '../caller/caller'
import type { Run, Scope } from '../lifetime/records'
import { noteEnd, noteResult, noteStart } from './lost-state'
import { noteCaller, watchInjects } from './missed-provider'
import { watchReplacedRefs } from './replaced-ref'
import { noteReset, noteRun } from './reset-loop'
import { warnOfSplit } from './split-registries'
import { watchStaleViews } from './stale-view'

export { inFile, outermostSite, stackAbove } from './call-site'
export { watchFixedKey } from './changed-key'
export { declareLabels, warnOfMissingLabel, warnOfMisspeltLabel, warnOfNearLabel } from './labels'
export { watchLateCall } from './late-call'
export { watchLostLogin } from './lost-login'
export { meanToEnd, noteLogout, noteSaved } from './lost-state'
export { warnOfMissedSubtree } from './missed-provider'
export { warnOfOtherArguments } from './other-arguments'
export { isNewCodeExecuting, noteOutsider, watchKeptViews } from './stale-view'
export { noteOwnReset, warnOfStoredCascade, watchCascade } from './stored-cascade'
export { optionNear, warnOfUnknownOptions, type OptionNames } from './unknown-options'
export { see, warnOnce } from './warn-once'
export { watchUnfiredHooks } from './unfired-hooks'

/** Every handle has this extension in development. */
export const warnings = {
  name: 'warnings',
  onCreate(scope: Scope, caller: Caller): void {
    noteCaller(scope, caller)
    noteStart(scope, caller)
    warnOfSplit(scope, caller)
  },
  onStart(run: Run): void {
    noteRun(run)
    watchInjects(run)
    watchReplacedRefs(run)
  },
  onReset: noteReset,
  onResult: noteResult,
  onChange(scope: Scope): void {
    if (scope.state !== 'disposed') return
    noteEnd(scope)
    watchStaleViews(scope)
  },
}
