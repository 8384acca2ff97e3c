// Two pages use one handle. The first unmounts before the second mounts, and the state is gone.
import { hasInjectionContext, nextTick, type App } from 'vue'
import type { Caller } from '../caller/caller'
import { asComponent, asRun } from '../lifetime/holders'
import type { Blueprint, RegistryState, Run, Scope, Slot } from '../lifetime/records'
import { isOnServer } from '../lifetime/side'
import { isGroup } from '../view/state'
import { untracked } from '../vue/batch'
import { componentName, type Instance } from '../vue/instance'
import { callSiteOf, inFile } from './call-site'
import { fingerprint } from './fingerprint'
import { warnOnce } from './warn-once'

interface Route {
  matched: { components?: Record<string, unknown> }[]
}

/** A scope that ended for want of consumers, with state that had been changed. */
interface Ending {
  state: string
  /** Weak, as is the route: neither may be pinned for the sake of a warning. */
  app: WeakRef<App> | undefined
  route: WeakRef<Route> | undefined
  code: Code | undefined
  wasForGuard: boolean
  isInFlush: boolean
}

/** The setup of a component and its ancestors, by the id that hot reload gives each. */
type Code = Map<unknown, unknown>

const MAX_ENDINGS = 200

const meant = new WeakSet<Blueprint['options']>()
const startedByGuard = new WeakSet<Scope>()
const starters = new WeakMap<Scope, Code>()
const initialStates = new WeakMap<Run, string>()
const endings = new WeakMap<RegistryState, Map<Slot, Ending>>()
const successors = new WeakMap<Scope, { lost: string; where: string }>()

/** For an explicit `destroy: true`. */
export const meanToEnd = (options: Blueprint['options']): unknown => meant.add(options)

const isWatched = (scope: Scope): boolean =>
  !!scope.blueprint.options.destroy &&
  !meant.has(scope.blueprint.options) &&
  !scope.subtree &&
  !isOnServer(scope)

const routeOf = (app: App): Route | undefined =>
  untracked(() => (app.config.globalProperties as { $route?: Route }).$route)

/** What `persist` keeps is not lost. */
const stateOf = ({ result, stored = [] }: Run): string =>
  fingerprint(
    result,
    stored.flatMap(({ state }) => (isGroup(state) ? Object.values(state) : state)),
  )

export function noteStart(scope: Scope, caller: Caller): void {
  if (!isWatched(scope)) return
  if (hasInjectionContext() && !caller.instance) startedByGuard.add(scope)
  const ending = endings.get(scope.registry)?.get(scope.slot)
  endings.get(scope.registry)?.delete(scope.slot)
  const { app } = scope.host
  const component = componentBehind(caller)
  const code = codeOf(component)
  starters.set(scope, code)
  // A component's file was saved, which is no slip of the app's.
  if ([...code].some(([id, setup]) => (ending?.code?.get(id) ?? setup) !== setup)) return
  // What a guard starts may know no app.
  if (!ending || !app || (ending.app && app !== ending.app.deref()) || !component) return
  const route = routeOf(app)
  const isSameNavigation = ending.wasForGuard || ending.route?.deref() === route
  if (ending.isInFlush || (isSameNavigation && isInMountingPage(component, route))) {
    const where = `for <${componentName(component) ?? 'Anonymous'}>${inFile(callSiteOf())}`
    successors.set(scope, { lost: ending.state, where })
  }
}

export function noteResult(run: Run): void {
  const { scope } = run
  if (!isWatched(scope)) return
  const state = stateOf(run)
  initialStates.set(run, state)
  const successor = successors.get(scope)
  successors.delete(scope)
  if (!successor || successor.lost === state) return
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
  const initial = initialStates.get(run)
  const wasForGuard = startedByGuard.has(scope) && !scope.claimed
  if (!(host.app || wasForGuard) || initial === undefined || !/unused|timeout/.test(scope.endedBy!))
    return
  const state = stateOf(run)
  if (state === initial) return
  const route = host.app && routeOf(host.app)
  const ending: Ending = {
    state,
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

function codeOf(component: Instance | null | undefined): Code {
  const code: Code = new Map()
  for (let at = component; at; at = at.parent) {
    // A lite run's parent has no type.
    const { __hmrId, setup } = (at.type ?? {}) as { __hmrId?: string; setup?: unknown }
    if (__hmrId) code.set(__hmrId, setup)
  }
  return code
}
