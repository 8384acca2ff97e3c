import { isProxy, isRef, toRaw, type Ref } from 'vue'
import { holdsItsValue, isBareRef, isTriggerable, REF_MARK } from '../vue/refs'
import { Cell, cellOf, markStale, trackOwner, type ViewOwner } from './cell'
import { Mirror } from './mirror'
import {
  hasSetter,
  isAccessor,
  isAwaitMethod,
  isPlainObject,
  isThenable,
  ownValue,
  shapeOf,
  type Callable,
  type Shape,
  type Source,
} from './shapes'
import { cellKey, sharedShell } from './shell'
import { StableRef } from './stable-ref'
import { ThenableOutcome } from './thenable'

/** A cell that is also the proxy handler of its facade: each trap asks the current source. */
class ForwardingCell extends Cell implements ProxyHandler<object> {
  protected createFacade(source: unknown, shape: NonNullable<Shape>): unknown {
    if (process.env.NODE_ENV === 'production') {
      if (shape === 'ref' && isBareRef(source as Ref)) return new StableRef(this)
    } else if (typeof document !== 'undefined') {
      this.mirror = new Mirror(shape)
      return new Proxy(this.mirror.shell, this)
    }
    return new Proxy(sharedShell(shape), this)
  }

  protected createMember(key: PropertyKey, value: unknown, shape: Shape): Cell {
    return new ForwardingCell(this.owner, value, shape, this, key)
  }

  private current(): Source {
    this.owner.refresh?.()
    return this.source
  }

  private read(): Source {
    this.owner.refresh?.()
    trackOwner(this.owner)
    return this.source
  }

  /** For a stable ref whose source cannot be triggered. */
  get value(): unknown {
    return this.get(this, 'value')
  }

  /** `this` for an accessor: the real object, unless something inherits from the facade. */
  private receiverFor(receiver: unknown): unknown {
    const inherits = receiver !== this.facade && Object.getPrototypeOf(receiver)?.[cellKey]
    return inherits ? receiver : this.source
  }

  private runGetter(key: PropertyKey, receiver: unknown): unknown {
    return this.owner.evaluate(() => Reflect.get(this.source, key, this.receiverFor(receiver)))
  }

  get(_: object, key: PropertyKey, receiver: unknown = this.facade): unknown {
    if (key === cellKey) return this
    if (key === REF_MARK && this.shape === 'ref') return true
    const source = this.read()
    if (this.shape === 'ref' && isTriggerable(source as unknown as Ref)) {
      return this.present(key, source[key])
    }
    const raw = toRaw(source)
    if (isAccessor(raw, key)) return this.present(key, this.runGetter(key, receiver))
    if (raw !== source) this.noteComputed(raw[key])
    return this.present(key, source[key])
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: unknown = this.facade): boolean {
    const source = this.current()
    if (this.shape === 'ref' && key === 'value') return this.setValue(value)
    const target = this.receiverFor(receiver)
    if (target !== source) return Reflect.set(source, key, value, target)
    if (process.env.NODE_ENV !== 'production') {
      const replacesRef = !isProxy(source) && isRef(ownValue(source, key)) && !isRef(value)
      if (replacesRef && !cellOf(source)) this.owner.onRefReplaced?.(key)
    }
    const write = (): boolean => Reflect.set(source, key, this.accept(key, value))
    return this.changed(hasSetter(toRaw(source), key) ? this.owner.evaluate(write) : write())
  }

  private setValue(value: unknown): true {
    const ref = this.source as unknown as Ref
    this.written = true
    if (holdsItsValue(ref)) ref.value = value
    else this.owner.evaluate(() => (ref.value = value))
    return true
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    return this.changed(Reflect.deleteProperty(this.current(), key))
  }

  defineProperty(_: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const source = this.current()
    // A proxy may not claim that a property is fixed which its shell lacks.
    if (descriptor.configurable === false && key !== 'length') return false
    if ('value' in descriptor) descriptor.value = this.accept(key, descriptor.value)
    return this.changed(Reflect.defineProperty(source, key, descriptor))
  }

  private changed(succeeded: boolean): boolean {
    if (process.env.NODE_ENV !== 'production') this.mirror?.refresh()
    return succeeded
  }

  has(_: object, key: PropertyKey): boolean {
    return key in this.read()
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.read())
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.source)
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.current(), prototype)
  }

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.read(), key)
    if (!descriptor) return
    const { value } = descriptor
    if (value && (typeof value === 'function' || !isProxy(this.source))) {
      descriptor.value = this.present(key, value)
    }
    // A proxy must agree with its shell, whose only fixed property is an array's length.
    descriptor[this.shape === 'array' && key === 'length' ? 'writable' : 'configurable'] = true
    return descriptor
  }

  /** Freezing the shell would break the view for every consumer. */
  preventExtensions(): boolean {
    return false
  }

  apply(_: object, self: unknown, args: unknown[]): unknown {
    const fn = this.read() as unknown as Callable
    const { parent, key } = this
    if (parent && isAwaitMethod(key) && isThenable(parent.source)) {
      return Reflect.apply(Promise.prototype[key], outcomeOf(parent).wait(), args)
    }
    if (!parent || (self ?? parent.facade) !== parent.facade) {
      return this.owner.invoke(fn, self, args, key)
    }
    // Private fields and native methods need the real object. A chain goes on with the facade.
    const result = this.owner.invoke(fn, parent.source, args, key)
    if (key === Symbol.iterator && isPlainObject(parent.source)) {
      return presentItems(parent, result as Iterator<unknown>)
    }
    return result === parent.source ? parent.facade : result
  }

  construct(_: object, args: unknown[], newTarget: object): object {
    const Class = this.read() as unknown as Callable
    const Made = newTarget === this.facade ? Class : (newTarget as Callable)
    return this.owner.evaluate(() => Reflect.construct(Class, args, Made) as object)
  }
}

/** For a result that can be destructured as a list too: its members, as the view has them. */
function* presentItems(cell: Cell, items: Iterator<unknown>): Generator<unknown> {
  const keys = new Map(Object.keys(cell.source).map((key) => [ownValue(cell.source, key), key]))
  for (const item of { [Symbol.iterator]: () => items }) {
    yield item && keys.has(item) ? cell.present(keys.get(item)!, item) : item
  }
}

/** Points a view at `result`, or makes one if there is none of that shape. */
export function show(
  owner: ViewOwner,
  root: Cell | undefined,
  result: unknown,
  stale: Set<Ref>,
): Cell {
  const shape = shapeOf(result)
  if (shape && shape === root?.shape) {
    root.retarget(owner, result as Source, stale)
    return root
  }
  if (root) markStale(root.owner, stale)
  return new ForwardingCell(owner, result, shape)
}

/** How a thenable's view is awaited. */
export const outcomeOf = (cell: Cell): ThenableOutcome =>
  (cell.outcome ??= new ThenableOutcome(cell, show)) as ThenableOutcome
