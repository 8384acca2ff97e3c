// Generates what the user, the server and the developer do to an app.
import fc from 'fast-check'
import { oneIn } from './apps'

const step = <Does extends string, Fields>(does: Does, fields?: Fields) =>
  fc.record({ does: fc.constant(does), ...fields, hurried: oneIn(5) })

const handle = fc.nat(9)

const navigate = step('navigate', {
  page: fc.nat(2),
  id: fc.constantFrom('1', '2'),
  guard: fc.constantFrom('passes', 'passes', 'passes', 'refuses', 'throws', 'redirects'),
  slow: oneIn(3),
})

const logOut = step('log out', {
  asksServer: fc.boolean(),
  leaves: fc.constantFrom('never', 'meanwhile', 'first'),
})

const onBothEntries = [
  step('respond'),
  step('respond'),
  step('respond to all'),
  step('wait', { ms: fc.constantFrom(20, 200) }),
  step('type'),
  step('toggle'),
  navigate,
  navigate,
  navigate,
  step('go back'),
  step('click', { handle }),
  step('reset', { handle }),
  step('switch user'),
]

const logouts = [logOut, logOut, step('log in', { resets: fc.boolean() }), step('expire')]

/** A `hurried` step is followed by the next in the same tick. */
export interface Step {
  does: string
  hurried: boolean
  handle?: number
  page?: number
  id?: string
  guard?: string
  slow?: boolean
  ms?: number
  asksServer?: boolean
  leaves?: string
  resets?: boolean
}

const historiesOf = (steps: fc.Arbitrary<unknown>[]) =>
  fc.array(fc.oneof(...steps), { maxLength: 20, size: 'max' }) as fc.Arbitrary<Step[]>

export const histories = historiesOf([...onBothEntries, ...logouts, step('hot reload', { handle })])
export const liteHistoriesWithLogouts = historiesOf([...onBothEntries, ...logouts])
export const liteHistories = historiesOf(onBothEntries)
