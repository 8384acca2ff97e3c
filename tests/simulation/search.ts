// The search that all simulations share. docs/contributing.md has the variables.
import fc from 'fast-check'

const { SIMULATION_SECONDS, SIMULATION_SEED, SIMULATION_REPLAY, SIMULATION_ONLY } = process.env
const seconds = Number(SIMULATION_SECONDS ?? 6)
const firstSeed = Number(SIMULATION_SEED ?? (SIMULATION_SECONDS ? Date.now() % 1e9 : 1))
export const wanted = new RegExp(SIMULATION_ONLY ?? '')
if (!(seconds > 0)) throw new Error('SIMULATION_SECONDS must be a positive number.')
if (!Number.isInteger(firstSeed)) throw new Error('SIMULATION_SEED must be a whole number.')

/** Tries one seed after another until the time is up. Each gives one app and one history. */
export async function search<T>(name: string, share: number, property: fc.IAsyncProperty<T>) {
  const [replayed, replayedSeed] = SIMULATION_REPLAY?.split('/') ?? []
  if (replayed && replayed !== name) return
  const deadline = performance.now() + seconds * share * 1000
  const start = replayed ? Number(replayedSeed) : firstSeed
  let seed = start
  do {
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
    seed++
  } while (!replayed && performance.now() < deadline)
  process.stdout.write(`Simulated ${seed - start} histories of ${name} apps from seed ${start}.\n`)
}
