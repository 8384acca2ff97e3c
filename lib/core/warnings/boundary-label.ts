// A <LabelBoundary> with the wrong label leaves the old user's pages on screen.
import { warn } from '../lifetime/errors'
import type { Logout } from '../lifetime/logouts'
import { isMisspelt } from './labels'
import { see } from './warn-once'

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
