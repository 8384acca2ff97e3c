// Puts an app and its history into words.
import { isKeyed } from './apps'
import type { AppPlan, ComponentPlan, HandlePlan, ListPlan, Use } from './apps'
import type { Step } from './histories'
import type { World } from './world'

const listOf = (...parts: unknown[]) => parts.filter(Boolean).join(', ')

function describeUse(app: AppPlan, { handle, through, takes, key }: Use) {
  const argument = !isKeyed(app.handles[handle]) ? '' : key === 'route' ? '() => route id' : key
  const path = through === 'call' ? '' : ` through a ${through}`
  const taking = { view: '', members: ' (destructured)', spread: ' (spread)' }[takes]
  return `use${handle}(${argument})${path}${taking}`
}

const describeUses = (app: AppPlan, uses: Use[]) =>
  `uses ${uses.map((use) => describeUse(app, use)).join(' and ') || 'nothing'}`

const describeHandle = (app: AppPlan, plan: HandlePlan) =>
  listOf(
    plan.lite ? 'lite' : 'full',
    plan.kind === 'arguments' ? 'takes the user as its argument' : plan.kind,
    plan.labelled && 'labelled',
    plan.lifetime !== 'auto' && plan.lifetime,
    plan.pauseWhenUnused && 'pauseWhenUnused',
    plan.pauseWhenHidden && 'pauseWhenHidden',
    plan.watchesRoute && 'fetches when the route changes',
    plan.failsForGuests && 'fails for a guest',
    plan.abortsRequest && 'passes its signal to its request',
    plan.frozen && 'freezes its result',
    plan.returnsClass && 'returns a class',
    plan.uses.length && describeUses(app, plan.uses),
    plan.usesAfterAwait && 'calls handles only after its request',
  )

const describeComponent = (app: AppPlan, { uses, child }: ComponentPlan) =>
  listOf(
    describeUses(app, uses),
    child && `has a child (shown: ${child.when}) that ${describeUses(app, child.uses)}`,
  )

function describeOrders(app: AppPlan): string[] {
  if (!app.orders) return []
  const { isAsync, lite, lifetime, failsForGuests, lists } = app.orders
  const kind = listOf(
    lite ? 'lite' : 'full',
    'labelled, keyed by the user',
    isAsync && 'async',
    lifetime !== 'auto' && lifetime,
    isAsync && failsForGuests && 'fails for a guest',
  )
  const describeList = ({ parent, form, user, rendersComputed }: ListPlan, index: number) =>
    `  list${index}, in ${parent}, calls it in a ${form} with the user of ${describeUse(app, user)}` +
    (rendersComputed ? ', and renders a computed' : '')
  return [`  useOrders: ${kind}`, ...lists.map(describeList)]
}

function describeApp(app: AppPlan, events: string[]): string[] {
  const features = listOf(
    app.isLite && 'only lite imports',
    'a router',
    app.hasBoundary && 'a boundary',
    app.bridgeRoutes && 'bridgeRoutes',
    app.transition !== 'none' && `<Transition> (${app.transition})`,
    app.keepAlive && '<KeepAlive max="2">',
    app.suspense && '<Suspense>',
    app.sidebar ? 'a view for sidebars' : 'no view for sidebars',
    app.emptyTransition && 'an empty out-in <Transition>',
  )
  const pages = app.pages.map(({ main, side, guard, lazy }, index) =>
    listOf(
      `page${index} ${describeComponent(app, main)}`,
      lazy && 'is lazy',
      guard && `has a guard that awaits ${describeUse(app, guard)}`,
      side && `has a sidebar that ${describeComponent(app, side)}`,
    ),
  )
  // A handle that never ran is no part of the story.
  const handles = app.handles
    .map((plan, index) => `  use${index}: ${describeHandle(app, plan)}`)
    .filter((_, index) => events.some((line) => line.includes(`use${index}`)))
  return [
    `The app has ${features}.`,
    ...handles,
    `  the header ${describeComponent(app, app.header)}`,
    ...pages.map((line) => `  ${line}`),
    ...describeOrders(app),
  ]
}

export function describeStep(step: Required<Step>): string {
  const leaving = { never: '', meanwhile: ' and goes to /login', first: ' on the way to /login' }
  const sentence = {
    respond: 'One response comes',
    'respond to all': 'Every response comes',
    wait: `${step.ms} ms pass`,
    type: 'The user types into every component',
    toggle: 'The user toggles the v-ifs',
    navigate: `The user heads for /page${step.page}/${step.id}, and a${step.slow ? ' slow' : ''} guard ${step.guard}`,
    'go back': 'The user goes back',
    click: `A click handler calls use${step.handle}`,
    reset: `use${step.handle} is reset`,
    'hot reload': `The file of use${step.handle} is saved`,
    'log out': `The user logs out${step.asksServer ? ' at the server' : ''}${leaving[step.leaves]}`,
    'log in': `The next user logs in${step.resets ? ', with a resetLabel' : ''}`,
    'switch user': 'Another user takes over, with a resetLabel',
    expire: 'The session expires',
  }[step.does]
  return step.hurried ? `${sentence}, and at once:` : `${sentence}.`
}

/** The app, and what happened up to the fault. */
export function tellStory(app: AppPlan, { story }: World, fault: string): string {
  const end = story.findIndex((line) => line.endsWith(fault))
  return [fault, '', ...describeApp(app, story), '', ...story.slice(0, end + 1)].join('\n')
}
