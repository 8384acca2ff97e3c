// A module calls a handle before `app.use(registry)`. The app then starts a second scope.
import type { Caller } from '../caller/caller'
import { context } from '../lifetime/context'
import type { Scope } from '../lifetime/records'
import { isLive } from '../lifetime/state'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

/** The page's scopes that code outside any app started, and where. */
const early = new WeakMap<Scope, string | undefined>()

export function warnOfSplit(scope: Scope, { host }: Caller): void {
  const { page, installed } = context
  if (!page || page.actsAsPage) return
  if (scope.registry === page) {
    if (!host.app) early.set(scope, callSiteOf())
    return
  }
  const twin = page.scopes[scope.slot]
  if (!twin || !early.has(twin) || !isLive(twin) || !installed.includes(scope.registry)) return
  warnOnce(
    scope.blueprint,
    'two registries',
    'the-old-user-came-back',
    () =>
      "it is live in the page's default registry and in the app's, so a logout misses one. " +
      `It was first called before app.use(registry)${inFile(early.get(twin))}`,
    'Move that call into a function that runs later, or install useRegistry() instead of a new registry.',
  )
}
