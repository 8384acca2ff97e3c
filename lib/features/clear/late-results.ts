// A guard awaits Ada's scope, the scope ends with its page, and Ada logs out. No logout can find
// that scope any more, yet its result is still on its way to the guard.
import { extensionNamed, type Extension } from '../../core/handle/extension'
import { extend } from '../../core/handle/keep-unused'
import { nextId } from '../../core/lifetime/context'
import { fail } from '../../core/lifetime/errors'
import type { RegistryState, Run, Scope } from '../../core/lifetime/records'
import { hasUsed } from './old-views'

const NAME = 'late results'

class LateResults implements Extension {
  readonly name = NAME
  /** When each label was last cleared, as a tick of `nextId`. */
  readonly clearedAt = new Map<string, number>()

  onLateResult(run: Run): void {
    const { scope } = run
    if (scope.state !== 'disposed') return
    const isCleared = (label: string): boolean => (this.clearedAt.get(label) ?? 0) > scope.id
    const { labels = [] } = scope.blueprint.options
    if (labels.some(isCleared) || hasUsed([run], isCleared)) failAsCleared(scope)
  }
}

export const failAsCleared = ({ blueprint }: Scope): never =>
  fail(blueprint.name, 'was cleared before its result came')

/** From now on, whoever awaits a disposed scope of the label that began earlier gets an error. */
export function refuseLateResults(registry: RegistryState, label: string): void {
  const known = extensionNamed(registry, NAME) as LateResults | undefined
  const lateResults = known ?? new LateResults()
  if (!known) extend(registry, lateResults)
  lateResults.clearedAt.set(label, nextId())
}
