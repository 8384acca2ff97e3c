import { computed, onBeforeUnmount, onScopeDispose, toValue, watch } from 'vue'
import type { EffectScope, Ref } from 'vue'
import type { AnyBorrower } from '../core/lifetime/borrower'
import type { Source } from '../core/view/shapes'
import { isWithin } from '../core/vue/effect-scope'
import type { Instance } from '../core/vue/instance'
import type { Family, KeyScope } from './key-scope'
import { View, type Views } from './view'

/**
 * One caller's view of whichever scope its key names. It moves when Vue next flushes, so a key that
 * only passes through a value starts nothing, or when it is used, so the old key's state never shows
 * under the new.
 */
export class Follower extends View {
  readonly #hash: Ref<string>
  readonly #move: (hash: string) => void
  #heldHash: string | undefined
  #failure: { error: unknown } | undefined
  #isLeaving: boolean | undefined

  constructor(
    family: Family,
    source: unknown,
    instance: Instance | null,
    consumer: EffectScope | undefined,
    borrower: AnyBorrower | undefined,
  ) {
    super(undefined as unknown as Views, borrower)
    let held: KeyScope | undefined
    let key: unknown
    this.#hash = computed(() => family.hashOf((key = toValue(source))))
    this.#move = (hash) => {
      const previous = held
      this.#heldHash = hash
      held = this.#failure = undefined
      try {
        // The new scope comes first, so that a dependency of both stays alive.
        const scope = family.scopeFor(key, hash)
        if (scope.hold(instance, consumer)) held = scope
        this.views = scope.view
      } catch (error) {
        this.#failure = { error }
      }
      previous?.leave(consumer!)
    }
    this.#catchUp()
    if (!consumer?.active) return

    // A page that is being left sees its route parameter change, and must stay with its own key.
    const stay = (): boolean => (this.#isLeaving = true)
    if (instance && isWithin(consumer, instance.scope)) onBeforeUnmount(stay, instance)
    watch(this.#hash, () => this.#catchUp())
    onScopeDispose(() => stay() && held?.leave(consumer))
  }

  override read(): Source {
    this.#catchUp()
    return super.read()
  }

  /** If the key changes first, waits for the new key instead. */
  protected override async whenReady(): Promise<unknown> {
    const ready = super.whenReady()
    const { views } = this
    await Promise.allSettled([ready])
    return views === this.views ? ready : this.whenReady()
  }

  /** While the key's composable has failed there is no state to show, so every use throws. */
  #catchUp(): void {
    const hash = this.#hash.value
    if (hash !== this.#heldHash && !this.#isLeaving) this.#move(hash)
    if (this.#failure) throw this.#failure.error
  }
}
