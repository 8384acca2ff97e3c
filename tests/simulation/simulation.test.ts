// Generates whole apps and histories, and checks the library's promises on them.
import fc from 'fast-check'
import { afterAll, beforeAll, it, vi } from 'vitest'
import { createApp } from 'vue'
import {
  apps,
  appsWithBoundary,
  appsWithOrders,
  liteApps,
  liteAppsWithBoundary,
  onFullEntry,
  type AppPlan,
} from './apps'
import { play } from './driver'
import { histories, liteHistories, liteHistoriesWithLogouts, type Step } from './histories'
import { networkFor, type Network } from './network'
import { Page } from './page'
import { checkSameSights, checkSameTrace } from './promises'
import { search, wanted } from './search'
import { tellStory } from './story'
import { World } from './world'

let world: World
const caught = (error: unknown) => world.caught(error)

beforeAll(() => {
  // Vue's first app starts a timer, at whose end Vue stops saving events for devtools.
  createApp({})
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
  // Generated apps lose state and make other slips that development warns of.
  console.warn = console.info = () => {}
  console.error = (...args) => caught(args.find((it) => it instanceof Error) ?? args.join(' '))
  process.on('unhandledRejection', caught)
})

afterAll(() => {
  vi.useRealTimers()
  process.off('unhandledRejection', caught)
})

async function simulate(app: AppPlan, history: Step[], scheduler: Network) {
  world = new World(scheduler)
  const page = new Page(world, app)
  await play(page, history).catch((error) => world.fault(`The history broke off: ${error.stack}`))
  return page
}

function report({ plan, world }: Page) {
  const fault = world.faults.find((it) => wanted.test(it))
  if (fault) throw new Error(tellStory(plan, world, fault))
}

const keepPromises = (plans: fc.Arbitrary<AppPlan>) =>
  fc.asyncProperty(plans, histories, fc.scheduler(), async (app, history, scheduler) => {
    report(await simulate(app, history, scheduler))
  })

it('whole apps keep the promises', () => search('whole', 0.55, keepPromises(apps)))

it('so do apps with a key that names the user', () =>
  search('keyed', 0.3, keepPromises(appsWithOrders)))

it('so do apps with a boundary, whose pages write late', () =>
  search('bounded', 1 / 3, keepPromises(appsWithBoundary)))

const agree = (
  plans: fc.Arbitrary<AppPlan>,
  steps: fc.Arbitrary<Step[]>,
  compare: (lite: Page, full: Page) => void,
) =>
  fc.asyncProperty(plans, steps, fc.nat(), async (app, history, seed) => {
    const lite = await simulate(app, history, networkFor(seed))
    const full = await simulate(onFullEntry(app), history, networkFor(seed))
    report(lite)
    report(full)
    compare(lite, full)
    report(lite)
  })

it('lite apps do the same on the full entry', () =>
  search('lite', 0.15, agree(liteApps, liteHistories, checkSameTrace)))

it('lite apps with a boundary show the same on the full entry, through logouts', () =>
  search('shown', 0.25, agree(liteAppsWithBoundary, liteHistoriesWithLogouts, checkSameSights)))
