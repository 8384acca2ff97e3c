// Nothing reads a misspelt option, so with `label` for `labels` a logout misses the scope.
// This file does not import Vue, because the Vite plugin and the Nuxt module use it too.
import { warn } from '../lifetime/errors'
import { callSiteOf, inFile } from './call-site'
import { isNear } from './spelling'
import { see } from './warn-once'

/** The names of all the options of a type. The compiler finds one that is missing. */
export type OptionNames<Options> = Record<keyof Options, true>

interface Reading {
  /** The function that takes the options, if that is not the subject. */
  taker?: string
  /** Whether other code, such as a plugin, may read options of its own from the same object. */
  isOpen?: boolean
}

const said = /* @__PURE__ */ new Set<string>()

/** The known option that an unknown one may be a typo for. */
export const optionNear = (option: string, known: object): string | undefined =>
  Object.keys(known).find((it) => isNear(option, it))

/** Warns once for each option and place. */
export function warnOfUnknownOptions<Options>(
  subject: string | undefined,
  options: Options | undefined,
  known: OptionNames<NoInfer<Options>>,
  { taker, isOpen }: Reading = {},
): void {
  if (!options || typeof options !== 'object' || Array.isArray(options)) return
  for (const option of Object.keys(options)) {
    if (Object.hasOwn(known, option) || options[option as keyof Options] === undefined) continue
    const near = optionNear(option, known)
    if (isOpen && (!near || near in options)) continue
    const cause = `${taker ?? 'it'} has no option '${option}'${inFile(callSiteOf())}`
    if (said.has(subject + cause)) continue
    said.add(subject + cause)
    const fix = near ? `Did you mean '${near}'?` : `It takes ${Object.keys(known).join(', ')}.`
    warn(subject, cause, fix + see('an-option-does-nothing'))
  }
}
