import { onErrorCaptured, provide, type Ref, type SetupContext, type Slot } from 'vue'
import { contentKey, type ContentBorrower } from '../../core/lifetime/borrower'
import { fail } from '../../core/lifetime/errors'
import { tick } from '../../core/lifetime/logouts'
import { logoutsUnderWay } from '../../core/lifetime/logouts'
import { isWithin } from '../../core/vue/effect-scope'
import type { Instance } from '../../core/vue/instance'
import { currentReader } from '../../core/vue/readers'
import { isComputed } from '../../core/vue/refs'
import { watchKeptViews } from '../../core/warnings/index'

/** What a boundary shows to one user: a component, which borrows the views that its tree takes. */
export interface Content extends ContentBorrower {
  ended?: boolean
  setup(props: object, context: SetupContext): () => unknown
  end(): void
}

/** A lone node stays unwrapped, so that a <Transition> around the boundary finds its element. */
export function rootOf(slot: Slot | undefined): unknown {
  const nodes = slot?.()
  return nodes?.length === 1 ? nodes[0] : nodes
}

/** Each is a component of its own, so Vue reuses nothing of the one before. */
export function createContent(): Content {
  let isLoggedOut = false
  // Vue lets an async setup go on after its page has gone. It would start the old user's keys, or
  // take the next user's state. So its next call of a handle ends it, and nobody is told.
  const isAbandoned = (instance: Instance | undefined): boolean =>
    isLoggedOut && instance?.isMounted === false

  const content: Content = {
    setup(_, { slots }) {
      provide(contentKey, content)
      onErrorCaptured((_, source) => !isAbandoned(source?.$ as Instance | undefined))
      return () => rootOf(slots.default)
    },
    borrowerFor(instance, consumer) {
      if (isAbandoned(instance)) fail('LabelBoundary', 'a logout has taken this page away')
      // A store that a component starts, or a computed that it reads, may outlive the content.
      const reader = currentReader() as Ref | undefined
      if (isWithin(consumer, instance.scope) && !(reader && isComputed(reader))) return content
    },
    end() {
      content.ended = true
      content.endedAt = tick()
      isLoggedOut = logoutsUnderWay().length > 0
      content.pinViews?.(content)
      if (process.env.NODE_ENV !== 'production') watchKeptViews(content)
    },
  }
  return content
}
