// A row has room for only a part of a long key, so it shows the part that sets the key apart.

/** A key that is no longer than this fits. */
const FITS = 16
/** How much stays of the text before the first difference. */
const LEAD = 7

/** Each piece ends at a separator, so that a member keeps its name. */
const piecesOf = (key: string): string[] => key.match(/[^,/&? ]+[,/&? ]*|[,/&? ]+/g) ?? []

/** For the keys of one handle: what to show for each that is too long. */
export function shortenKeys(keys: string[]): Map<string, string> {
  const long = [...new Set(keys)].filter((it) => it.length > FITS)
  if (long.length < 2) return new Map()
  const split = long.map(piecesOf)
  const shared = split[0]!.map((piece, at) => split.every((it) => it[at] === piece))
  const rests = split.map((pieces) =>
    pieces
      .map((piece, at) => (shared[at] ? '…' : piece))
      .join('')
      .replace(/[,/&? ]*…+/g, '…'),
  )
  const start = sharedLength(rests) - LEAD
  return new Map(
    long.map((key, at) => [key, start > 2 ? `…${rests[at]!.slice(start)}` : rests[at]!]),
  )
}

function sharedLength([first = '', ...others]: string[]): number {
  let length = 0
  while (length < first.length && others.every((it) => it[length] === first[length])) length++
  return length
}
