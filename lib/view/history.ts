// One reset may end further runs, as a cascade does, after it has moved their views on.
// Until it is over, each cell that it has moved remembers where it was.

interface Place {
  owner: unknown
  source: unknown
  origin: unknown
}

let earlier: Map<Place, Place> | undefined

/** Runs `task`, which moves views and tells those who listen, as one change. */
export function asOneChange(task: () => void): void {
  const outer = earlier
  earlier ??= new Map()
  try {
    task()
  } finally {
    earlier = outer
  }
}

export function rememberPlace(cell: Place): void {
  const { owner, source, origin } = cell
  if (earlier && !earlier.has(cell)) earlier.set(cell, { owner, source, origin })
}

/** Where the cell was before the change that is under way, if one is. */
export const beforeChange = <Cell extends Place>(cell: Cell): Pick<Cell, keyof Place> =>
  (earlier?.get(cell) as Cell | undefined) ?? cell
