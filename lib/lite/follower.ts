import { computed, effectScope, onBeforeUnmount, toValue, watch, type EffectScope } from 'vue'
import { isWithin } from '../core/vue/effect-scope'
import type { Instance } from '../core/vue/instance'
import type { Keys } from './keys'
import { borrowerOf, currentConsumer, View, type Views } from './view'

/**
 * One caller's view of whichever scope a ref or getter names.
 * It moves when Vue next flushes, so a key that only passes through a value starts nothing. It also
 * moves when it is used, so the old key's state never shows under the new.
 */
export function follow(
  { hashOf, scopeFor }: Keys,
  source: unknown,
  instance: Instance | null,
): unknown {
  const consumer = currentConsumer(instance)
  const borrower = borrowerOf(instance)
  const hash = computed(() => {
    try {
      return hashOf(toValue(source))
    } catch (error) {
      // A getter that throws has left its key, which may be the old user's.
      return error
    }
  })
  let heldHash: unknown
  let held: EffectScope | undefined
  let views: Views
  let failure: { error: unknown } | undefined
  let isLeaving = false

  function move(): void {
    const previous = held
    heldHash = hash.value
    failure = undefined
    held = consumer?.active ? consumer.run(effectScope) : consumer
    try {
      const scope = scopeFor(toValue(source))
      scope.hold(instance, held, borrower)
      views = scope.view
    } catch (error) {
      failure = { error }
    }
    // After the new scope has started, so that a dependency of both stays alive.
    previous?.stop()
  }

  function catchUp(): Views {
    if (heldHash !== hash.value && !isLeaving && held?.active !== false) move()
    // There is no state to show, so every use throws.
    if (failure) throw failure.error
    return views
  }

  catchUp()
  if (consumer) watch(hash, catchUp)
  // A page that is being left sees its route parameter change, and must stay with its own key.
  if (instance && isWithin(consumer, instance.scope)) {
    onBeforeUnmount(() => (isLeaving = true), instance)
  }
  return new View(catchUp, borrower).value
}
