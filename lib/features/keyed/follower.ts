import {
  computed,
  nextTick,
  onBeforeUnmount,
  onScopeDispose,
  shallowRef,
  toValue,
  watch,
  type ComputedRef,
  type ShallowRef,
} from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Access, Definition } from '../../core/handle/extension'
import { runBehind } from '../../core/lifetime/frames'
import { reportToApp, trackProgress } from '../../core/lifetime/notify'
import type { Scope, View } from '../../core/lifetime/records'
import { isAway } from '../../core/lifetime/visibility'
import type { Cell, ViewOwner } from '../../core/view/cell'
import { outcomeOf, show } from '../../core/view/facade'
import type { Callable } from '../../core/view/shapes'
import { isWithin } from '../../core/vue/effect-scope'
import type { Instance } from '../../core/vue/instance'
import { hold, letGo, type Mover } from './holds'
import { parseKey, type ParsedKey } from './key'

interface Failure {
  error: unknown
  /** Whether a reader has been given the error. */
  delivered?: boolean
}

/** In place of the key that a follower has dropped. No real key has its hash. */
const NO_KEY: ParsedKey = { hash: '', value: undefined }

/**
 * One caller's view of whichever scope its key names.
 *
 * It moves when Vue next flushes, so a key that only passes through a value starts nothing.
 * It also moves the moment it is used, so the old key's state never shows under the new.
 */
export class Follower implements ViewOwner, Access, Mover {
  readonly relays = true
  root: Cell | undefined
  private readonly wanted: ComputedRef<ParsedKey | Failure>
  /** The instance that the call ends with. A Pinia store outlives the one that first used it. */
  private readonly instance: Instance | undefined
  private readonly followed: ShallowRef<Scope | undefined> = shallowRef()
  /** Made on demand: a follower that keeps its first key never needs it. */
  private followsWhileAway: ShallowRef<(() => boolean) | undefined> | undefined
  private shown: ParsedKey | Failure | undefined
  private failure: Failure | undefined
  private view: View | undefined
  private moving = false
  private leaving = false

  constructor(
    private readonly caller: Caller,
    private readonly definition: Definition,
    source: unknown,
  ) {
    const { instance, consumer } = caller
    this.instance = instance && isWithin(consumer, instance.scope) ? instance : undefined
    this.wanted = computed(() => {
      try {
        const key = parseKey(toValue(source), definition.name)
        return this.shown && 'hash' in this.shown && this.shown.hash === key.hash ? this.shown : key
      } catch (error) {
        return { error }
      }
    })
    this.refresh()
    if (consumer?.active) consumer.run(() => this.follow())
  }

  get value(): unknown {
    return this.root?.facade
  }

  /** Reactive. Reading it moves nothing. */
  get scope(): Scope | undefined {
    return this.followed.value
  }

  /** While the key is unusable there is no state to show, so every use throws. */
  refresh(): void {
    const failure = this.move()
    if (!failure) return this.followAwaited()
    failure.delivered = true
    throw failure.error
  }

  // The scope's own view, which is the source here, enters the run.
  invoke(fn: Callable, self: unknown, args: unknown[]): unknown {
    return Reflect.apply(fn, self, args)
  }

  evaluate<T>(code: () => T): T {
    return code()
  }

  /** Moves ahead of its own watcher, if the key has changed. */
  moveEarly(): void {
    // A scope does not know the place of an effect scope in a component, which may be about to go.
    if ((this.instance && !this.caller.holder) || !this.nextKey()) return
    this.moveOnFlush().catch((error: unknown) => reportToApp(this.caller, error))
  }

  hasMovedOn(): boolean {
    return this.wanted.value !== this.shown
  }

  /** A cached page or a waiting scope stays with its own key. */
  isStaying(): boolean {
    if (!this.shown) return false
    this.followsWhileAway ??= shallowRef()
    if ('hash' in this.wanted.value && this.followsWhileAway.value?.()) return false
    const component = runBehind(this.instance) ? undefined : this.instance
    return isAway(this.caller.holder ?? component)
  }

  followWhileAway(condition: (() => boolean) | undefined): void {
    this.followsWhileAway ??= shallowRef()
    this.followsWhileAway.value = condition
  }

  /** It has no key until it next moves. */
  drop(): void {
    if (this.view) letGo(this.caller.consumer, this.view.scope, this)
    this.shown = NO_KEY
    this.view = this.failure = this.followed.value = undefined
  }

  private follow(): void {
    watch(
      () => this.nextKey(),
      () => this.moveOnFlush(),
    )
    // A page that is being left sees its route parameter change, and must stay with its own key.
    const stay = (): void => {
      this.leaving = true
    }
    if (this.instance) onBeforeUnmount(stay, this.instance)
    onScopeDispose(stay)
  }

  /** The key to move to, if any. */
  private nextKey(): ParsedKey | Failure | undefined {
    return this.hasMovedOn() && !this.isStaying() ? this.wanted.value : undefined
  }

  private async moveOnFlush(): Promise<void> {
    const failure = this.move()
    if (!failure) return
    await nextTick()
    if (failure.delivered) return
    failure.delivered = true
    throw failure.error
  }

  private move(): Failure | undefined {
    if (this.moving || this.leaving) return
    const wanted = this.nextKey()
    if (!wanted) return this.failure
    const previous = this.view
    this.shown = wanted
    this.view = this.failure = undefined
    this.moving = true
    try {
      if ('error' in wanted) throw wanted.error
      // The new scope comes first, so that a dependency of both stays alive.
      this.view = hold(this.caller, this.definition, wanted, this)
      // Readers depend on the key itself, so nothing has to be woken here.
      this.root = show(this, this.root, this.view.value, new Set())
    } catch (error) {
      this.failure = { error }
    }
    this.moving = false
    if (previous) letGo(this.caller.consumer, previous.scope, this)
    this.followed.value = this.view?.scope
    return this.failure
  }

  /** Points an async composable's awaited view at the new key's result, once there is one. */
  private followAwaited(): void {
    const { root, view } = this
    if (!root?.outcome?.awaited || !view || this.moving) return
    const result = view.root?.outcome?.awaited
    if (result) outcomeOf(root).showAwaited(result.facade, new Set())
    else trackProgress(view.scope)
  }
}
