// `await clearLabel('session'); user.value = name`, where `user` belongs to a run that has just ended.
// A late response writes to that run too, and rightly. So this warns only of a write that comes at
// once, from the code that called `clearLabel`.
import { effect, isRef } from 'vue'
import { isOnServer } from '../lifetime/context'
import { liteScopesLabelled } from '../lifetime/lite-page'
import type { Blueprint, RegistryState } from '../lifetime/records'
import { scopesOf } from '../lifetime/registry'
import { isContainer } from '../view/state'
import { untracked } from '../vue/batch'
import { detachedScope } from '../vue/effect-scope'
import { holdsItsValue } from '../vue/refs'
import { callSiteOf, captureStack, fileOf, inFile, userFramesOf } from './call-site'
import { valuesIn } from './fingerprint'
import { afterTask } from './reset-loop'
import { warnOnce } from './warn-once'

interface Cleared {
  handle: Pick<Blueprint, 'name'>
  /** The result of the run that the logout ends. */
  old: unknown
  /** What its view forwards to now: a new result, or a blank. */
  shown(): unknown
  isRunning(): boolean
}

/** Calls `clear`, and watches the ended runs for the rest of the task in which it settles. */
export function watchLostLogin(
  registry: RegistryState | undefined,
  label: string,
  clear: () => Promise<void>,
): Promise<void> {
  const call = captureStack()
  const scopes = scopesWith(registry, label)
  return clear().finally(() => {
    const effects = detachedScope()
    effects.run(() => scopes.splice(0).forEach((it) => watchWrites(it, label, call)))
    afterTask(() => effects.stop())
  })
}

function scopesWith(registry: RegistryState | undefined, label: string): Cleared[] {
  const full = scopesOf(registry)
    .filter((scope) => scope.blueprint.options.labels?.includes(label) && !isOnServer(scope))
    .map((scope) => ({
      handle: scope.blueprint,
      old: scope.run.result,
      shown: () => (scope.view.root?.outcome?.awaited ?? scope.view.root)?.source,
      isRunning: () => scope.state === 'running',
    }))
  const lite = liteScopesLabelled(label).map((scope) => ({
    handle: scope.definition,
    old: scope.view?.source,
    shown: () => scope.view?.source,
    isRunning: () => !!scope.run,
  }))
  return [...full, ...lite]
}

function watchWrites({ handle, old, shown, isRunning }: Cleared, label: string, call: Error): void {
  // A view whose scope has ended is blank, and what is written to it is lost as well.
  const ended = isRunning() ? [old] : [old, shown()]
  const read = effect(() => dataIn(ended), { scheduler: () => check() })
  let known = read()
  function check(): void {
    const before = known
    known = read()
    // State that lives outside the composable is in the new run too.
    const kept = untracked(() => dataIn(isRunning() ? [shown()] : []))
    if ([...known].every((value) => before.has(value) || kept.has(value))) return
    const write = captureStack()
    if (!continues(write, call)) return
    warnOnce(
      handle,
      'lost login',
      'my-state-disappeared',
      () =>
        `a write right after clearLabel('${label}') went to the run that it had ended, ` +
        `and is lost${inFile(callSiteOf(write))}`,
      'If it is a login, make it in a plain function outside the composable and the component, ' +
        "and call the handle again after the await. If it is the old user's data, remove the write.",
    )
  }
}

/** The values that are not empty: to write `false` or `undefined` loses nothing. Reactive. */
function dataIn(results: unknown[]): Set<unknown> {
  const values = valuesIn(results, [])
  for (const value of values) if (isRef(value) && holdsItsValue(value)) void value.value
  return new Set(values.filter((value) => value && !isRef(value) && !isContainer(value)))
}

/** Whether the write comes from further down in a function that made the call, or its callback. */
function continues(write: Error, call: Error): boolean {
  const callers = executingIn(call)
  return executingIn(write).some(({ file, name, line }) =>
    callers.some((it) => it.file === file && it.line <= line && (!name || it.name === name)),
  )
}

/** The app's functions on a stack, without those that only await them. */
const executingIn = (stack: Error): { file: string; name?: string; line: number }[] =>
  userFramesOf(stack)
    .filter((frame) => !/^\s*at async |^async\*/.test(frame))
    .map((frame) => ({
      file: fileOf(frame),
      name: frame.match(/([\w$]+)(?: \[as .*\])?(?: \(|@(?=\w+:))/)?.[1],
      line: Number(frame.match(/:(\d+):\d+\)?$/)?.[1]),
    }))
