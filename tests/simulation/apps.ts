// Generates the plan of an app. Every choice shrinks towards the plainest one.
import fc from 'fast-check'

type Generated<T> = T extends fc.Arbitrary<infer Value> ? Value : never

/** True once in `times`. */
export const oneIn = (times: number) => fc.nat(times - 1).map((n) => n === times - 1)

/** One call of a handle. */
const use = fc.record({
  handle: fc.nat(9),
  through: fc.constantFrom('call', 'call', 'call', 'call', 'store', 'module'),
  takes: fc.constantFrom('view', 'members', 'spread'),
  key: fc.constantFrom('1', '2', 'route'),
})
const uses = fc.array(use, { maxLength: 2 })

const handle = fc.record({
  kind: fc.constantFrom('plain', 'plain', 'async', 'keyed', 'async keyed', 'arguments'),
  lite: oneIn(4),
  labelled: fc.boolean(),
  lifetime: fc.constantFrom('auto', 'auto', 'kept', 'timed'),
  pauseWhenUnused: oneIn(4),
  pauseWhenHidden: oneIn(4),
  watchesRoute: fc.boolean(),
  failsForGuests: oneIn(6),
  abortsRequest: fc.boolean(),
  usesAfterAwait: oneIn(3),
  frozen: oneIn(6),
  returnsClass: oneIn(6),
  uses,
})

const component = fc.record({
  uses,
  child: fc.option(fc.record({ uses, when: fc.constantFrom('always', 'open', 'signed in') }), {
    freq: 2,
  }),
})

const page = fc.record({
  main: component,
  side: fc.option(component, { freq: 2 }),
  guard: fc.option(use, { freq: 2 }),
  lazy: oneIn(4),
})

const draft = fc.record({
  handles: fc.array(handle, { minLength: 1, maxLength: 10 }),
  header: component,
  pages: fc.array(page, { minLength: 1, maxLength: 3 }),
  bridgeRoutes: fc.boolean(),
  keepAlive: oneIn(3),
  suspense: oneIn(3),
  transition: fc.constantFrom('none', 'none', 'default', 'out-in'),
  sidebar: fc.boolean(),
  emptyTransition: oneIn(4),
})

/** A component that lists the orders of whichever user a labelled handle names. */
const list = fc.record({
  parent: fc.constantFrom('the header', 'page0', 'page0', "page0's child", 'page1'),
  form: fc.constantFrom('getter', 'prop', 'scope', 'store', 'computed', 'template', 'callback'),
  rendersComputed: fc.boolean(),
  user: use,
})

const orders = fc.record({
  isAsync: fc.boolean(),
  lite: oneIn(4),
  lifetime: fc.constantFrom('auto', 'auto', 'kept', 'timed'),
  failsForGuests: oneIn(4),
  lists: fc.array(list, { minLength: 1, maxLength: 3 }),
})

export type Use = Generated<typeof use>
export type HandlePlan = Generated<typeof handle>
export type ComponentPlan = Generated<typeof component>
export type ListPlan = Generated<typeof list>
export type OrdersPlan = Generated<typeof orders>
export type AppPlan = Generated<typeof draft> & {
  orders?: OrdersPlan
  hasBoundary?: boolean
  /** It imports everything from lite, `clearLabel` too. */
  isLite?: boolean
  /** What it shows is compared between the entries. */
  isCompared?: boolean
}

export const isAsync = (plan: HandlePlan) => plan.kind.includes('async')
export const isKeyed = (plan: HandlePlan) => plan.kind.includes('keyed')
export const hasAsyncSession = (app: AppPlan) =>
  app.handles.some((it) => it.labelled && isAsync(it))

/** Drops the options that the handle's entry lacks. Only a labelled scope knows the user. */
function fitOptions(app: AppPlan, plan: HandlePlan): HandlePlan {
  // Lite's keys and async runs lean on a boundary for a logout.
  const lite = plan.lite && (!!app.hasBoundary || (!isAsync(plan) && !isKeyed(plan)))
  return {
    ...plan,
    lite,
    pauseWhenUnused: plan.pauseWhenUnused && !lite,
    pauseWhenHidden: plan.pauseWhenHidden && !lite,
    failsForGuests: plan.failsForGuests && plan.labelled,
    abortsRequest: plan.abortsRequest && isAsync(plan),
    usesAfterAwait: plan.usesAfterAwait && isAsync(plan),
  }
}

/** Makes a program that the manual allows of a draft: no cycles, and nothing async unawaited. */
function fit(app: AppPlan): AppPlan {
  const handles: HandlePlan[] = []
  const canFail = (plan: HandlePlan) =>
    plan.failsForGuests || plan.uses.some((it) => canFail(handles[it.handle]))

  function fitUse(use: Use, canFollowRoute = false): Use {
    const handle = use.handle % handles.length
    const plan = handles[handle]
    const follows = canFollowRoute && plan.kind === 'keyed' && !canFail(plan)
    // A module's view stays blank if its new run throws. Only the full entry's functions then throw.
    const mustCall = app.isCompared && use.through === 'module' && canFail(plan)
    return {
      handle,
      through: plan.kind === 'plain' && !mustCall ? use.through : 'call',
      takes: use.takes,
      key: !isKeyed(plan) ? '1' : use.key === 'route' && !follows ? '1' : use.key,
    }
  }
  const fitComponent = ({ uses, child }: ComponentPlan): ComponentPlan => ({
    uses: uses.map((it) => fitUse(it, true)),
    child: child && { ...child, uses: child.uses.map((it) => fitUse(it, true)) },
  })

  for (const plan of app.handles) {
    const earlier = handles.length ? plan.uses.map((it) => fitUse(it)) : []
    const uses = earlier.filter((it) => isAsync(plan) || !isAsync(handles[it.handle]))
    handles.push({ ...fitOptions(app, plan), uses })
  }
  const pages = app.pages.map(({ main, side, guard, lazy }) => ({
    main: fitComponent(main),
    side: side && fitComponent(side),
    guard: guard && fitUse(guard),
    lazy,
  }))
  return { ...app, handles, pages, header: fitComponent(app.header) }
}

export const apps = draft.map(fit)

function fitList(app: AppPlan, orders: OrdersPlan, list: ListPlan): ListPlan {
  const { parent, form, user } = list
  const sessions = app.handles.filter((it) => it.labelled && !isKeyed(it))
  const session = sessions[user.handle % sessions.length]
  const through = session.kind === 'plain' ? user.through : 'call'
  const cannotAwait = orders.isAsync && ['computed', 'template'].includes(form)
  // Without a boundary, a cached page's prop is a limit, which docs/limits.md names.
  const isCachedProp =
    form === 'prop' && app.keepAlive && parent !== 'the header' && !app.hasBoundary
  // So is a computed over a key that a store or an unlabelled scope holds, under an async session.
  const isPassedOn =
    !app.hasBoundary && orders.lists.some((it) => ['store', 'scope'].includes(it.form))
  return {
    rendersComputed: list.rendersComputed && !(isPassedOn && hasAsyncSession(app)),
    parent,
    form: cannotAwait || isCachedProp ? 'getter' : form,
    user: { ...user, handle: app.handles.indexOf(session), through, key: '1' },
  }
}

/** Adds one more handle, whose key names the user. The first handle is a session. */
function withOrders(draft: AppPlan, orders: OrdersPlan): AppPlan {
  const [first, ...rest] = draft.handles
  const kind = isAsync(first) ? 'async' : 'plain'
  const app = fit({ ...draft, handles: [{ ...first, kind, labelled: true }, ...rest] })
  const lists = orders.lists.map((it) => fitList(app, orders, it))
  // The full entry's logout holds only its own keys back for a session whose new run throws.
  const canFail = app.handles.some((it) => it.failsForGuests)
  const canBeLite = app.isLite || (!!app.hasBoundary && !canFail)
  return { ...app, orders: { ...orders, lite: orders.lite && canBeLite, lists } }
}

export const appsWithOrders = fc.tuple(draft, orders).map((it) => withOrders(...it))

function withBoundary(draft: AppPlan, orders: OrdersPlan | null): AppPlan {
  const app = { ...draft, hasBoundary: true }
  return orders ? withOrders(app, orders) : fit(app)
}

const draftsAndOrders = fc.tuple(draft, fc.option(orders, { freq: 2 }))

/** Apps with a <LabelBoundary> at the root, half of them with orders. */
export const appsWithBoundary = draftsAndOrders.map((it) => withBoundary(...it))

/** In lite, a cached page's key goes on following its source. In the full entry it waits. */
function pagesFollowKeys({ pages, orders }: AppPlan): boolean {
  const uses = pages.flatMap(({ main }) => [...main.uses, ...(main.child?.uses ?? [])])
  const hasList = !!orders?.lists.some((it) => it.parent !== 'the header')
  return hasList || uses.some((it) => it.key === 'route')
}

/** The same, built only from lite. Its watchers, which run sooner there, send no requests. */
export const liteAppsWithBoundary = draftsAndOrders.map(([draft, orders]) => {
  const handles = draft.handles.map((plan) => ({ ...plan, lite: true, watchesRoute: false }))
  const lite = { ...draft, handles, isLite: true, isCompared: true, bridgeRoutes: false }
  const app = withBoundary(lite, orders && { ...orders, lite: true })
  return { ...app, keepAlive: app.keepAlive && !pagesFollowKeys(app) }
})

/** Apps that are wholly lite, and keep clear of the differences that docs/lite.md lists. */
export const liteApps = draft.map((app) =>
  fit({
    ...app,
    isLite: true,
    bridgeRoutes: false,
    handles: app.handles.map((plan) => ({
      ...plan,
      kind: plan.kind === 'arguments' ? plan.kind : 'plain',
      lite: true,
      watchesRoute: false,
      failsForGuests: false,
    })),
  }),
)

/** The same app with its imports changed. */
export const onFullEntry = (app: AppPlan): AppPlan => ({
  ...app,
  isLite: false,
  handles: app.handles.map((plan) => ({ ...plan, lite: false })),
  orders: app.orders && { ...app.orders, lite: false },
})
