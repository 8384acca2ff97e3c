// After an `await`, nothing tells whose code is writing. So a run, and the content of a
// <LabelBoundary>, each borrow views of their own, which stop following resets when they end.
import type { EffectScope } from 'vue'
import type { Instance } from '../vue/instance'

/** A borrower is such a holder of its own views. This is what both entries know of one. */
export interface AnyBorrower {
  readonly ended?: boolean
  /** For lite: when it ended, by the page's clock. */
  endedAt?: number
  /** Set by the full entry once it has given it a view, for a borrower that cannot import it. */
  pinViews?(borrower: AnyBorrower): void
}

/** What a boundary provides to its content. */
export interface ContentBorrower extends AnyBorrower {
  /** Itself, if this component of the content is calling for itself. Throws if it may not call. */
  borrowerFor(instance: Instance, consumer: EffectScope | undefined): AnyBorrower | undefined
}

/** Copies of the package share it. */
export const contentKey: unique symbol = /* @__PURE__ */ Symbol.for('vue-lifetimes.content')

/** The content of the boundary around a component that is calling for itself. */
export const contentAround = (
  instance: Instance | null | undefined,
  consumer: EffectScope | undefined,
): AnyBorrower | undefined =>
  (instance?.provides[contentKey] as ContentBorrower | undefined)?.borrowerFor(instance!, consumer)
