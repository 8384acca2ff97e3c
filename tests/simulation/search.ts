// The search that all simulations share. docs/contributing.md has the variables.
import fc from 'fast-check'

const { SIMULATION_SEEDS, SIMULATION_FIRST, SIMULATION_REPLAY, SIMULATION_ONLY } = process.env
const seeds = Number(SIMULATION_SEEDS ?? 200)
const firstSeed = Number(SIMULATION_FIRST ?? 1)
export const wanted = new RegExp(SIMULATION_ONLY ?? '')
if (!Number.isInteger(seeds) || seeds < 1) {
  throw new Error('SIMULATION_SEEDS must be a positive whole number.')
}
if (!Number.isInteger(firstSeed)) throw new Error('SIMULATION_FIRST must be a whole number.')

/** Tries `share` times SIMULATION_SEEDS seeds in turn. Each gives one app and one history. */
export async function search<T>(name: string, share: number, property: fc.IAsyncProperty<T>) {
  const [replayed, replayedSeed] = SIMULATION_REPLAY?.split('/') ?? []
  if (replayed && replayed !== name) return
  const count = replayed ? 1 : Math.max(1, Math.round(seeds * share))
  const start = replayed ? Number(replayedSeed) : firstSeed
  for (let seed = start; seed < start + count; seed++) {
    const result = await fc.check(property, { seed, numRuns: 1, unbiased: true })
    if (result.failed) {
      const variables = [
        SIMULATION_ONLY && `SIMULATION_ONLY='${SIMULATION_ONLY}'`,
        `SIMULATION_REPLAY=${name}/${seed}`,
      ]
      const command = `${variables.filter(Boolean).join(' ')} npm run test:simulation`
      const story = (result.errorInstance as Error).message
      throw new Error(`${story}\n\nFound in history ${seed - start + 1}. To replay it:\n${command}`)
    }
  }
  process.stdout.write(`Simulated ${count} histories of ${name} apps from seed ${start}.\n`)
}
