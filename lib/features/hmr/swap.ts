import {
  definitionOfScope,
  kindOf,
  type Definition,
  type Extension,
} from '../../core/handle/extension'
import type { InternalHandle } from '../../core/handle/handle'
import { keepUnused } from '../../core/handle/keep-unused'
import { pageRegistries, recordKey } from '../../core/lifetime/context'
import { dispose } from '../../core/lifetime/dispose'
import { collectError } from '../../core/lifetime/errors'
import { runBehind } from '../../core/lifetime/frames'
import { guard } from '../../core/lifetime/notify'
import type { Reset, Run, Scope } from '../../core/lifetime/records'
import { scopesOf } from '../../core/lifetime/registry'
import { resetScope } from '../../core/lifetime/reset'
import { reloadComponent } from '../../core/vue/hot-reload'
import type { Instance } from '../../core/vue/instance'
import type { StoringRun } from '../../persist/integration'
import { carryState } from './carry-state'
import { SETTLING_MS } from './keep-scopes'
import { noteMisses, whoMissed } from './missed-members'

const NAME = 'hot reload'

/** Knows a handle's scopes, and carries their state into the runs of its new code. */
class HotReload implements Extension {
  readonly name = NAME
  /** An old run stays here until a new run has taken its state, so a broken save loses nothing. */
  readonly oldRuns = new WeakMap<Scope, Run>()

  constructor(readonly scopes: Set<Scope>) {}

  onChange(scope: Scope): void {
    if (scope.state === 'disposed') this.scopes.delete(scope)
    else this.scopes.add(scope)
  }

  /** A logout may come before the new code has a result. */
  onReset(scope: Scope, { reason }: Reset): void {
    if (reason !== 'hmr') this.oldRuns.delete(scope)
  }

  onStart(run: Run): void {
    noteMisses(run)
  }

  onResult(run: Run): void {
    const { scope } = run
    const old = this.oldRuns.get(scope)
    if (old && !hasOtherVersion(old, run)) carryState(old.result, run.result, scope)
    this.oldRuns.delete(scope)
    const instances = old ? whoMissed(old, run) : []
    // Once the views show the new run.
    if (instances.length) queueMicrotask(() => setUpAgain(instances, scope))
  }
}

function setUpAgain(instances: Instance[], { registry }: Scope): void {
  setTimeout(keepUnused(registry), SETTLING_MS)
  const components = new Set<Instance['type']>()
  for (const instance of instances) {
    const run = runBehind(instance)
    if (!run) components.add(instance.type)
    else if (!run.ended) guard(run.scope, () => runAgain(run.scope))
  }
  components.forEach(reloadComponent)
}

function runAgain(scope: Scope): void {
  const { oldRuns } = hotReloadOf(definitionOfScope(scope))
  if (scope.state === 'running') oldRuns.set(scope, scope.run)
  resetScope(scope, 'hmr')
}

/** The old shape must not replace what `persist` has migrated. */
const hasOtherVersion = (
  { stored: before = [] }: StoringRun,
  { stored = [] }: StoringRun,
): boolean =>
  stored.some(({ info }) =>
    before.some((it) => it.info.key === info.key && it.info.version !== info.version),
  )

/** Starts to follow a handle's scopes, if nothing does yet. */
export function hotReloadOf(definition: Definition): HotReload {
  const known = definition.extensions.find((extension) => extension.name === NAME)
  if (known) return known as HotReload
  const scopes = pageRegistries().flatMap(scopesOf)
  const hotReload = new HotReload(new Set(scopes.filter((scope) => scope.blueprint === definition)))
  definition.extensions.unshift(hotReload)
  return hotReload
}

export const isSameKind = (a: Definition, b: Definition): boolean =>
  kindOf(a)?.name === kindOf(b)?.name

/** Gives the old definition the new code, and the new handle the old definition. */
export function swap(definition: Definition, handle: InternalHandle, errors: Set<unknown>): void {
  const next = handle[recordKey]
  const hotReload = hotReloadOf(definition)
  // Started by the new module's own top-level code, and out of reach from now on.
  for (const scope of [...hotReloadOf(next).scopes]) dispose(scope, 'manual')
  handle[recordKey] = definition

  const { name, composable, options, source } = next
  const extensions = next.extensions.map((it) => (it.name === NAME ? hotReload : it))
  Object.assign(definition, { name, composable, options, source, extensions })
  for (const scope of [...hotReload.scopes]) collectError(errors, () => runAgain(scope))
}
