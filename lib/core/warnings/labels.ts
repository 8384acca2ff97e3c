// A misspelt or missing label, in a call or on a <LabelBoundary>.
import { warn } from '../lifetime/errors'
import type { Logout } from '../lifetime/logouts'
import { perVue } from '../vue/effect-scope'
import { callSiteOf, inFile } from './call-site'
import { isNear } from './spelling'
import { see, warnOnce } from './warn-once'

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
const isMisspelt = (label: string, other: string): boolean =>
  !declared().has(label) && isNear(label, other)

// A <LabelBoundary> with the wrong label leaves the old user's pages on screen.

const SEE = /* @__PURE__ */ see('the-old-user-came-back')

export function warnOfMissingLabel(label: unknown): void {
  if (typeof label === 'string' && label) return
  const cause = label ? 'its label is not a string' : 'it has no label'
  const fix = `Give it the one that you pass to clearLabel: <LabelBoundary label="session">.${SEE}`
  warn('LabelBoundary', `${cause}, so no logout will take its content away`, fix)
}

/** Only at a logout that has found no boundary. Until then, the label's handles may yet load. */
export function warnOfMisspeltLabel(label: unknown, logout: Logout): void {
  if (logout.hasBoundary || typeof label !== 'string' || !isMisspelt(label, logout.label)) return
  warn(
    'LabelBoundary',
    `it has the label '${label}', so clearLabel('${logout.label}') has left its content mounted`,
    `Give both the same label.${SEE}`,
  )
}
