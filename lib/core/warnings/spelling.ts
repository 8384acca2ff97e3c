/** Whether one word may be a typo for the other. */
export function isNear(a: string, b: string): boolean {
  // 'room-1' and 'room-2' are two labels.
  if (a.replace(/\d+/g, '') === b.replace(/\d+/g, '')) return false
  const shorter = Math.min(a.length, b.length)
  return isWithinEdits(a.toLowerCase(), b.toLowerCase(), shorter < 3 ? 0 : shorter < 9 ? 1 : 2)
}

/** An edit adds, drops or changes a letter, or swaps two neighbours. */
function isWithinEdits(a: string, b: string, edits: number): boolean {
  let same = 0
  while (same < a.length && a[same] === b[same]) same++
  const [x, y] = [a.slice(same), b.slice(same)]
  if (x === y || !edits) return x === y
  const rests = [
    [x.slice(1), y],
    [x, y.slice(1)],
    [x.slice(1), y.slice(1)],
    ...(x[0] === y[1] && x[1] === y[0] ? [[x.slice(2), y.slice(2)]] : []),
  ]
  return rests.some(([restOfA, restOfB]) => isWithinEdits(restOfA!, restOfB!, edits - 1))
}
