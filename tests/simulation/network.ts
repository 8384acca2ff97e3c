// Decides in which order the responses come.
import fc from 'fast-check'

export interface Network {
  schedule(task: Promise<void>, what: string): Promise<void>
  count(): number
  waitNext(count: 1): Promise<void>
}

/** Ranks responses by their words, so two pages that ask in another order are answered alike. */
export function networkFor(seed: number): Network {
  const pending: { rank: number; arrive(): void }[] = []
  return {
    schedule: (_, what) =>
      new Promise((arrive) => pending.push({ rank: fc.hash(`${seed} ${what}`), arrive })),
    count: () => pending.length,
    waitNext: async () =>
      pending
        .sort((a, b) => a.rank - b.rank)
        .shift()
        ?.arrive(),
  }
}
