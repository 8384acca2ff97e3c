import type { Ref } from 'vue'
import { ForwardingRef, isTriggerable } from '../vue/refs'
import { inspectKey } from './shell'

/** The part of a cell that its stable ref uses. */
export interface RefCell {
  readonly value: unknown
  get(shell: object, key: PropertyKey): unknown
  set(shell: object, key: PropertyKey, value: unknown): boolean
}

/** The facade of a bare ref in production. A class, because a proxy would slow down every read. */
export class StableRef extends ForwardingRef {
  _ref!: Ref
  readonly #cell: RefCell

  constructor(cell: RefCell) {
    super()
    this.#cell = cell
  }

  /** Unlike `instanceof`, it asks a proxy nothing. */
  static is(facade: unknown): facade is StableRef {
    return #cell in (facade as object)
  }

  /**
   * A reset wakes readers by triggering the old real ref. If that ref cannot be triggered, readers
   * go through the cell instead.
   */
  _forwardTo(ref: Ref, directly = isTriggerable(ref)): void {
    const cell = this.#cell
    this._ref = directly ? ref : (Object.create(ref, { value: { get: () => cell.value } }) as Ref)
  }

  get value(): unknown {
    return this._ref.value
  }

  // A clone has `_ref` and no private fields.
  set value(value: unknown) {
    if (#cell in this) this.#cell.set(this, 'value', value)
    else (this as StableRef)._ref.value = value
  }

  toJSON(): unknown {
    return this._ref
  }

  [inspectKey](): unknown {
    return this._ref
  }

  // Whatever the class lacks, such as the mark of a shallow ref, falls through to the current ref.
  static {
    // So that assigning it makes an own property, and does not fall through.
    Object.defineProperty(this.prototype, '_ref', { writable: true })
    const forwarder: ProxyHandler<object> = {
      get: (plain, key, ref: object) =>
        #cell in ref ? ref.#cell.get(plain, key) : Reflect.get(plain, key),
      set: (plain, key, value, ref: object) =>
        #cell in ref ? ref.#cell.set(plain, key, value) : Reflect.set(plain, key, value, ref),
    }
    Object.setPrototypeOf(ForwardingRef.prototype, new Proxy({}, forwarder))
  }
}
