import { warn } from '../lifetime/errors'
import { perVue } from '../vue/effect-scope'

const warned = /* @__PURE__ */ Symbol.for('vue-lifetimes.2.warned')

/** Release 0.1 keeps records of another shape under keys of its own, so the two stay apart. */
export function warnOfOtherRelease(subject: string | undefined): void {
  if (!(Symbol.for('vue-lifetimes.1') in perVue) || perVue[warned]) return
  perVue[warned] = true
  warn(
    subject,
    'a copy of release 0.1 is loaded too, and the two share no registries, labels or hydration',
    'Keep one release: `npm ls vue-lifetimes` shows who brings the other.',
  )
}
