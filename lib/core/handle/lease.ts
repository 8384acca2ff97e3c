import type { EffectScope } from 'vue'
import type { Caller } from '../caller/caller'
import type { Borrower, Leaseholder } from '../lifetime/records'
import { resetScope } from '../lifetime/reset'
import { pinBorrowed } from '../lifetime/views'
import { detachedScope, onStop } from '../vue/effect-scope'
import type { Instance } from '../vue/instance'
import { kindOf, type Access, type Definition } from './extension'
import { share } from './share'
import { stackAbove } from '../warnings/index'
import type { Lease } from './types'

/** Calls the handle on behalf of an effect scope that lives until the lease is released. */
export function acquire(
  caller: Caller,
  definition: Definition,
  args: unknown[],
  provider?: Instance,
): [Lease<unknown>, Access] {
  const consumer = detachedScope()
  const lease: Leaseholder['lease'] = { provider }
  // Asked for two calls below a method of the handle.
  if (process.env.NODE_ENV !== 'production') lease.trace = stackAbove(2)
  const leaseholder: Caller = {
    ...caller,
    consumer,
    holder: { lease },
    borrower: caller.borrower && borrowerUntil(consumer),
  }
  const call = kindOf(definition)?.call ?? share
  const access = consumer.run(() => call(leaseholder, definition, args))!
  return [createLease(access, consumer), access]
}

/** A lease that a run takes may outlive the run, so its view follows until it is released. */
function borrowerUntil(consumer: EffectScope): Borrower {
  const borrower = { ended: false }
  onStop(consumer, () => {
    borrower.ended = true
    pinBorrowed(borrower)
  })
  return borrower
}

// Apart from `acquire`, so that these closures do not pin the component that took the lease.
function createLease(access: Access, consumer: EffectScope): Lease<unknown> {
  const release = (): void => consumer.stop()
  return {
    get value() {
      return access.value
    },
    reset() {
      if (consumer.active && access.scope) resetScope(access.scope)
    },
    release,
    // Compilers fall back to this symbol for `using` where the engine has none.
    [(Symbol.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose]: release,
  } as Lease<unknown>
}
