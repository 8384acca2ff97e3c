import fc from 'fast-check'
import { expect } from 'vitest'
import { places } from './race.mjs'

/** Rounds of overlapping requests, the same on every runtime. */
export function drawRounds(count = Number(process.env.MODEL_RUNS ?? 400)) {
  const place = fc.constantFrom(...Object.keys(places))
  const plan = fc.record({
    place,
    pageDepth: fc.nat(4),
    callDepth: fc.nat(4),
    isCrossed: fc.boolean(),
  })
  const round = fc.array(plan, { minLength: 2, maxLength: 6 })
  return fc.sample(round, { seed: 20261221, numRuns: count, unbiased: true }).map((plans, round) =>
    plans.map((it, index) => ({
      ...it,
      round,
      visitors: plans.length,
      name: `visitor ${index}`,
    })),
  )
}

const NOBODYS = ['moduleWatcher', 'asyncModuleWatcher', 'postModuleWatcher']
const UNSURE = ['lateModuleWatcher', 'lateSyncModuleWatcher', 'postCallback']
const NEED_A_SWITCH = [
  'asyncWatcher',
  'asyncSharedWatcher',
  ...Object.keys(places).filter((place) => /^cleanup, (pre|post)/.test(place)),
]

/** Each call got its own request's state, or threw where the manual says that it may. */
export function judge(rounds, answers, { canSwitch }) {
  const mayThrow = [...UNSURE, ...(canSwitch ? [] : NEED_A_SWITCH)]
  const faults = rounds.flatMap((plans, round) =>
    plans.flatMap(({ name, place }, index) => {
      const [page, answer] = answers[round][index]
      const allowed = NOBODYS.includes(place) ? ['refused'] : [name]
      if (mayThrow.includes(place)) allowed.push('refused')
      if (page === name && allowed.includes(answer)) return []
      return `${name} (${place}) got ${page} and ${answer}, in ${plans.map((it) => it.place).join('; ')}`
    }),
  )
  expect(faults).toEqual([])
  expect(new Set(rounds.flat().map((it) => it.place)).size).toBe(Object.keys(places).length)
}
