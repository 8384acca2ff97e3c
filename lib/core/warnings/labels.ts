import { perVue } from '../vue/effect-scope'
import { callSiteOf, inFile } from './call-site'
import { isNear } from './spelling'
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
