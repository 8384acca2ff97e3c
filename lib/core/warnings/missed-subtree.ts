// An app-wide scope uses app-wide scopes, even when its caller is in a subtree that has its own.
import type { Caller } from '../caller/caller'
import { asLease, asRun } from '../lifetime/holders'
import type { Scope } from '../lifetime/records'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

/** The scopes that hold this one, directly or through others. */
function usersOf(scope: Scope): Set<Scope> {
  const users = new Set([scope])
  for (const { consumers } of users) {
    for (const holder of consumers.values()) {
      const run = asRun(holder)
      if (run) users.add(run.scope)
    }
  }
  users.delete(scope)
  return users
}

export function warnOfMissedSubtree(scope: Scope, { subtrees, holder, run }: Caller): void {
  if (!subtrees || scope.subtree || asLease(holder)) return
  for (const [home, subtree] of subtrees) {
    const used = scope.registry.scopes[home]
    // A private scope may start from what its app-wide namesake has. To provide both is a cycle.
    if (!used || subtree === run?.scope.subtree || !usersOf(used).has(scope)) continue
    const [name, usedName] = [scope, used].map((it) => it.blueprint.name ?? 'anonymous')
    warnOnce(
      scope.blueprint,
      `subtree ${usedName}`,
      'a-subtree-shows-the-app-wide-state',
      () =>
        `it uses the app-wide ${usedName}, but was called where <${subtree.provider}> ` +
        `provides a private one${inFile(callSiteOf())}`,
      `Call ${name}.provide() there too, and provide any handle between the two. ` +
        `If you mean the app-wide scope, hold it with ${name}.acquire().`,
    )
  }
}
