// Generates histories of up to three tabs that store state. tabs/ledger.ts has the promises.
import fc from 'fast-check'
import { afterAll, beforeAll, it } from 'vitest'
import { search, wanted } from './search'
import { Driver } from './tabs/driver'
import { describePlan, plans, plansWithBoundary, tabHistories, type Plan } from './tabs/plans'
import { World } from './world'

let world: World
const caught = (error: unknown) => world.caught(error)

beforeAll(() => {
  console.warn = () => {}
  console.error = (...args) => caught(args.find((it) => it instanceof Error) ?? args.join(' '))
  process.on('unhandledRejection', caught)
})
afterAll(() => void process.off('unhandledRejection', caught))

const keepPromises = (plans: fc.Arbitrary<Plan>) =>
  fc.asyncProperty(plans, tabHistories, fc.scheduler(), async (plan, history, scheduler) => {
    world = new World(scheduler)
    await new Driver(world, plan).play(history)
    const fault = world.faults.find((it) => wanted.test(it))
    if (!fault) return
    const end = world.story.findIndex((line) => line.endsWith(fault))
    throw new Error(
      [fault, '', describePlan(plan), '', ...world.story.slice(0, end + 1)].join('\n'),
    )
  })

// These run beside the other simulation, and a history of tabs takes twice as long.
it('tabs keep the promises', () => search('tabbed', 0.5, keepPromises(plans)))

it('so do tabs with a boundary, whose pages write late', () =>
  search('tabbed-bounded', 0.25, keepPromises(plansWithBoundary)))
