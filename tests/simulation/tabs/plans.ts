// Generates an app that stores its state, and what happens to its tabs.
import fc from 'fast-check'
import { oneIn } from '../apps'

export const KEYS = ['user', 'cart', 'notes', 'draft', 'theme'] as const
export type Key = (typeof KEYS)[number]

export const plans = fc.record({
  storage: fc.constantFrom('localStorage', 'localStorage', 'slow', 'slow with keys()'),
  isSynced: oneIn(4).map((it) => !it),
  hasCascade: oneIn(3),
  followTabs: oneIn(4).map((it) => !it),
  delay: fc.constantFrom(0, 0, 300),
  tabs: fc.constantFrom(1, 2, 2, 3, 3),
})
export type Plan = (typeof plans extends fc.Arbitrary<infer It> ? It : never) & {
  hasBoundary?: boolean
}

/** Stored state needs the label itself, so these have no cascade, and none of its excuses. */
export const plansWithBoundary = plans.map((it) => ({
  ...it,
  hasCascade: false,
  hasBoundary: true,
}))

export interface Step {
  does: string
  tab: number
  key: Key
  count: number
  ms: number
  /** Chooses between the two forms of a step. */
  flag: boolean
}

const WEIGHTS = {
  type: 12,
  deliver: 6,
  'deliver all': 2,
  wait: 2,
  'log out': 3,
  answer: 3,
  reset: 1,
  'toggle notes': 2,
  reload: 2,
  freeze: 2,
  'toggle deafness': 1,
  focus: 1,
  'toggle full': 1,
}

const steps = fc.record({
  does: fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([it, n]) => Array(n).fill(it))),
  tab: fc.nat(2),
  key: fc.constantFrom(...KEYS),
  count: fc.integer({ min: 1, max: 6 }),
  ms: fc.constantFrom(400, 2500, 6000),
  flag: oneIn(3),
})

export const tabHistories: fc.Arbitrary<Step[]> = fc.array(steps, { maxLength: 60, size: 'max' })

export const describePlan = (plan: Plan) =>
  [
    `The app's storage is ${plan.storage}, and its label is ${plan.isSynced ? '' : 'not '}synced.`,
    ...(plan.hasBoundary ? ['  Its pages are in a boundary, and save as they leave.'] : []),
    '  user, notes: labelled',
    `  cart: ${hasCascade(plan) ? 'resets with the user' : 'labelled'}, followTabs ${plan.followTabs}, delay ${plan.delay}`,
    '  draft: labelled, in sessionStorage',
    '  theme: no label',
  ].join('\n')

/** Without `syncLabels`, another tab's scopes are not reset, and so nothing cascades. */
export const hasCascade = (plan: Plan) => plan.hasCascade && plan.isSynced
