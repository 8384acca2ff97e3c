// After an `await`, nothing tells whose code is writing. So a run, and the content of a
// <LabelBoundary>, each borrow views of their own, which stop following resets when they end.
import type { EffectScope, Ref } from 'vue'
import { isWithin } from '../vue/effect-scope'
import type { Instance } from '../vue/instance'
import { currentReader } from '../vue/readers'
import { isComputed } from '../vue/refs'

/** What both entries know of a borrower. */
export interface AnyBorrower {
  readonly ended?: boolean
  /** Set by the full entry once it has lent a view, for a borrower that cannot import it. */
  pinViews?(borrower: AnyBorrower): void
  /** Throws if the component may not call the named handle any more. */
  admit?(name: string | undefined, instance: Instance | null | undefined): void
}

/** Under this key a boundary provides its content's borrower. Copies of the package share it. */
export const contentKey: unique symbol = /* @__PURE__ */ Symbol.for('vue-lifetimes.content')

/**
 * The content of the boundary around a component that is calling for itself. A store that the
 * component starts, or a computed that it reads, may outlive the content, and has to follow resets.
 */
export function contentAround(
  instance: Instance | null | undefined,
  consumer: EffectScope | undefined,
): AnyBorrower | undefined {
  const content = instance?.provides[contentKey] as AnyBorrower | undefined
  if (!content || !isWithin(consumer, instance!.scope)) return
  const reader = currentReader()
  return reader && isComputed(reader as Ref) ? undefined : content
}
