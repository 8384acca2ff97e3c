import { perVue } from '../vue/storage'
import { callSiteOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

type Declared = Map<string, { name: string | undefined }>

/** Each label that a handle of any copy of the package declares, with that handle's name. */
const declared = (): Declared =>
  (perVue[Symbol.for('vue-lifetimes.labels')] ??= new Map()) as Declared

export function declareLabels(name: string | undefined, labels: readonly string[] = []): void {
  for (const label of labels) declared().set(label, { name })
}

/** A label that nobody declares may belong to a file that has not loaded, unless it is a typo. */
export function warnOfNearLabel(label: string, call: string): void {
  if (declared().has(label)) return
  const [near, handle] = [...declared()].find(([other]) => isNear(label, other)) ?? []
  if (!handle) return
  warnOnce(
    handle,
    `label ${label}`,
    'the-old-user-came-back',
    () => `${call} names a label that no handle declares${inFile(callSiteOf())}`,
    `Did you mean '${near}'?`,
  )
}

/** Whether nothing declares `label`, and it is nearly the other. */
export const isMisspelt = (label: string, other: string): boolean =>
  !declared().has(label) && isNear(label, other)

function isNear(a: string, b: string): boolean {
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
