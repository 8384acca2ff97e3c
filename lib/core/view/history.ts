// The user is reset, and `onReset` then resets the cart. By that time the old cart's view of the
// user shows the new user, yet its late writes must go to the old user. So until a reset is over,
// each cell remembers what it showed before.

interface Place {
  owner: unknown
  source: unknown
  origin: unknown
}

let earlier: Map<Place, Place> | undefined

/** Runs a reset, and keeps the cells' earlier places until its cascades are over too. */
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

/** What the cell showed before the current reset. Outside a reset, what it shows now. */
export const beforeChange = <Cell extends Place>(cell: Cell): Pick<Cell, keyof Place> =>
  (earlier?.get(cell) as Cell | undefined) ?? cell
