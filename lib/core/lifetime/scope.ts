import { nextId } from './context'
import type { Blueprint, Host, RegistryState, Scope, Slot, Subtree, View } from './records'
import { ResultView } from './views'

/** A scope that has yet to start. `Scope` explains the fields. */
export function createScope(
  blueprint: Blueprint,
  registry: RegistryState,
  slot: Slot,
  subtree: Subtree | undefined,
  host: Host,
  args: unknown[],
): Scope {
  const scope = {
    blueprint,
    registry,
    slot,
    subtree,
    host,
    args: subtree?.args ?? args,
    injectable: subtree?.injectable,
    id: nextId(),
    createdAt: Date.now(),
    consumers: new Map(),
    state: 'new',
    runs: 0,
    listedAt: 0,
    stage: 0,
    depth: 0,
  } as Scope & { view: View }
  scope.view = new ResultView(scope)
  return scope
}
