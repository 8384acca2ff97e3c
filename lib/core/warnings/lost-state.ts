// Two pages use one handle. The first unmounts before the second mounts, and the state is gone.
import { hasInjectionContext, nextTick, type App } from 'vue'
import type { Caller } from '../caller/caller'
import { isOnServer, nextId } from '../lifetime/context'
import { asComponent, asRun } from '../lifetime/holders'
import type { Blueprint, RegistryState, Run, Scope, Slot } from '../lifetime/records'
import { isGroup } from '../view/state'
import { untracked } from '../vue/batch'
import { setupsOf, type Setups } from '../vue/hot-reload'
import { componentName, type Instance } from '../vue/instance'
import { callSiteOf, inFile } from './call-site'
import { changedByConsumer, watchConsumerChanges } from './consumer-changes'
import { derivedFingerprint, fingerprint } from './fingerprint'
import { warnOnce } from './warn-once'

interface Route {
  matched: { components?: Record<string, unknown> }[]
}

/** A scope that ended for want of consumers, with state that a consumer had changed. */
interface Ending {
  /** Whether a new run has the same state, as it does if the state lives elsewhere. */
  isKeptBy(run: Run): boolean
  /** Weak, as is the route: neither may be pinned for the sake of a warning. */
  app: WeakRef<App> | undefined
  route: WeakRef<Route> | undefined
  code: Setups | undefined
  wasForGuard: boolean
  isInFlush: boolean
}

const MAX_ENDINGS = 200

const meant = new WeakSet<Blueprint['options']>()
const saved = new WeakMap<Run, unknown[]>()
const startedByGuard = new WeakSet<Scope>()
const starters = new WeakMap<Scope, Setups>()
const endings = new WeakMap<RegistryState, Map<Slot, Ending>>()
const successors = new WeakMap<Scope, { ending: Ending; where: string }>()
const logouts = new WeakMap<RegistryState, number>()

/** An older scope's computeds may read a cleared scope, which would start for the old user. */
export const noteLogout = (registry: RegistryState): unknown => logouts.set(registry, nextId())

/** For an explicit `destroy: true`. */
export const meanToEnd = (options: Blueprint['options']): unknown => meant.add(options)

const isWatched = (scope: Scope): boolean =>
  !!scope.blueprint.options.destroy &&
  !meant.has(scope.blueprint.options) &&
  !scope.subtree &&
  !isOnServer(scope)

const routeOf = (app: App): Route | undefined =>
  untracked(() => (app.config.globalProperties as { $route?: Route }).$route)

/** For state that a feature saves beyond the run's end, and which so cannot be lost. */
export function noteSaved(run: Run, state: object): void {
  saved.set(run, [...savedOf(run), ...(isGroup(state) ? Object.values(state) : [state])])
}

const savedOf = (run: Run): unknown[] => saved.get(run) ?? []

const stateOf = (run: Run): string => fingerprint(run.result, savedOf(run))

/** The test that `Ending` needs, or nothing if no state can have been lost. */
function compareWith(run: Run): Ending['isKeptBy'] | undefined {
  const changed = changedByConsumer(run)
  if (changed === 'result') return sameAs(stateOf(run), stateOf)
  if (!changed || saved.has(run)) return
  // A function has written somewhere. Its computeds show whether that was to its own state.
  const derived = derivedFingerprint(run.result)
  if (derived) return sameAs(derived, ({ result }) => derivedFingerprint(result))
  return run.borrowed?.size ? undefined : never
}

// Not inside `compareWith`, where these closures would keep the ended run in memory.
const sameAs =
  (state: string, read: (run: Run) => string) =>
  (run: Run): boolean =>
    read(run) === state
const never = (): boolean => false

export function noteStart(scope: Scope, caller: Caller): void {
  if (!isWatched(scope)) return
  if (hasInjectionContext() && !caller.instance) startedByGuard.add(scope)
  const ending = endings.get(scope.registry)?.get(scope.slot)
  endings.get(scope.registry)?.delete(scope.slot)
  const { app } = scope.host
  const component = componentBehind(caller)
  const code = setupsOf(component)
  starters.set(scope, code)
  // A component's file was saved, which is no slip of the app's.
  if ([...code].some(([id, setup]) => (ending?.code?.get(id) ?? setup) !== setup)) return
  // What a guard starts may know no app.
  if (!ending || !app || (ending.app && app !== ending.app.deref()) || !component) return
  const route = routeOf(app)
  const isSameNavigation = ending.wasForGuard || ending.route?.deref() === route
  if (ending.isInFlush || (isSameNavigation && isInMountingPage(component, route))) {
    const where = `for <${componentName(component) ?? 'Anonymous'}>${inFile(callSiteOf())}`
    successors.set(scope, { ending, where })
  }
}

export function noteResult(run: Run): void {
  const { scope } = run
  if (!isWatched(scope)) return
  watchConsumerChanges(run, savedOf(run))
  const successor = successors.get(scope)
  successors.delete(scope)
  if (!successor || successor.ending.isKeptBy(run)) return
  warnOnce(
    scope.blueprint,
    'lost state',
    'my-state-disappeared',
    () => `its state was lost: the scope ended and started again at once, ${successor.where}`,
    'To keep it, add app.use(bridgeRoutes(router)), or give the handle destroyAfter or ' +
      'destroy: false. If it is meant to start afresh, write destroy: true.',
  )
}

export function noteEnd(scope: Scope): void {
  const { run, registry, host } = scope
  const wasForGuard = startedByGuard.has(scope) && !scope.claimed
  const wasLeft = scope.endedBy === 'unused' || scope.endedBy === 'timeout'
  if (!(host.app || wasForGuard) || !wasLeft) return
  if (scope.id < (logouts.get(registry) ?? 0)) return
  const isKeptBy = compareWith(run)
  if (!isKeptBy) return
  const route = host.app && routeOf(host.app)
  const ending: Ending = {
    isKeptBy,
    app: host.app && new WeakRef(host.app),
    route: route && new WeakRef(route),
    code: starters.get(scope),
    wasForGuard,
    isInFlush: scope.endedBy === 'unused',
  }
  const bySlot = endings.get(registry) ?? new Map<Slot, Ending>()
  endings.set(registry, bySlot.set(scope.slot, ending))
  if (bySlot.size > MAX_ENDINGS) bySlot.delete(bySlot.keys().next().value!)
  const endFlush = (): unknown => (ending.isInFlush = false)
  nextTick().then(endFlush, endFlush)
}

/** The component that is calling, maybe through the runs of other scopes. */
function componentBehind({ run, instance }: Caller): Instance | undefined {
  if (!run) return instance
  let { starter } = run.scope
  while (asRun(starter)) starter = asRun(starter)!.scope.starter
  return asComponent(starter)
}

function isInMountingPage(component: Instance | null, route: Route | undefined): boolean {
  const pages = route?.matched.flatMap(({ components }) => Object.values(components ?? {}))
  for (let at = component; at && !at.isMounted; at = at.parent) {
    if (pages?.includes(at.type)) return true
  }
  return false
}
