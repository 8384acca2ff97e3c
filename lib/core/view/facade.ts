import { isProxy, isRef, toRaw, type Ref } from 'vue'
import { holdsItsValue, isBareRef, isTriggerable, REF_MARK } from '../vue/refs'
import {
  addMember,
  Cell,
  cellOf,
  markStale,
  noteComputed,
  trackOwner,
  type ViewOwner,
} from './cell'
import { Mirror } from './mirror'
import {
  hasProperties,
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
      const mayBeBare = shape === 'ref' && !this.owner.relays
      if (mayBeBare && isBareRef(source as Ref)) return new StableRef(this)
    } else if (typeof document !== 'undefined') {
      this.mirror = new Mirror(shape)
      return new Proxy(this.mirror.shell, this)
    }
    return new Proxy(sharedShell(shape), this)
  }

  /** A stable ref reads this when its real ref cannot be triggered, as with `toRef(() => x)`. */
  get value(): unknown {
    return this.get(this, 'value')
  }

  get(_: object, key: PropertyKey, receiver: unknown = this.facade): unknown {
    if (key === cellKey) return this
    if (key === REF_MARK && this.shape === 'ref') return true
    const source = current(this)
    // The usual case, `view.total.value` in a render. A reset wakes the reader through that ref.
    const member = this.members?.get(key)
    if (member?.holder === source && member.origin === source[key]) return member.facade
    trackOwner(this.owner)
    // Each question below would go through the other view's traps, which ask it again.
    if (this.owner.relays && receiver === this.facade) return this.present(key, source[key])
    if (this.shape === 'ref' && isTriggerable(source as unknown as Ref)) {
      return this.present(key, source[key])
    }
    const raw = toRaw(source)
    if (isAccessor(raw, key)) return this.present(key, runGetter(this, key, receiver))
    if (raw !== source) noteComputed(this, raw[key])
    else if (member?.shape === 'ref') member.holder = source
    return this.present(key, source[key])
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: unknown = this.facade): boolean {
    const source = current(this)
    if (this.shape === 'ref' && key === 'value') {
      this.written = true
      if (process.env.NODE_ENV !== 'production') this.owner.onAssign?.(source as unknown as Ref)
      if (holdsItsValue(source as unknown as Ref)) source.value = value
      else this.owner.evaluate(() => (source.value = value))
      return true
    }
    const target = receiverFor(this, receiver)
    if (target !== source) return Reflect.set(source, key, value, target)
    if (process.env.NODE_ENV !== 'production') {
      const replacesRef = !isProxy(source) && isRef(ownValue(source, key)) && !isRef(value)
      if (replacesRef && !cellOf(source)) this.owner.onRefReplaced?.(key)
    }
    const write = (): boolean => Reflect.set(source, key, accept(this, key, value))
    const isDone = hasSetter(toRaw(source), key) ? this.owner.evaluate(write) : write()
    if (process.env.NODE_ENV !== 'production') this.mirror?.refresh()
    return isDone
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    const isDone = Reflect.deleteProperty(current(this), key)
    if (process.env.NODE_ENV !== 'production') this.mirror?.refresh()
    return isDone
  }

  defineProperty(_: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const source = current(this)
    // JavaScript lets a proxy have a fixed property only if its target has that property too.
    if (descriptor.configurable === false && key !== 'length') return false
    if ('value' in descriptor) descriptor.value = accept(this, key, descriptor.value)
    const isDone = Reflect.defineProperty(source, key, descriptor)
    if (process.env.NODE_ENV !== 'production') this.mirror?.refresh()
    return isDone
  }

  has(_: object, key: PropertyKey): boolean {
    return key in read(this)
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(read(this))
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.source)
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(current(this), prototype)
  }

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(read(this), key)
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
    const fn = read(this) as unknown as Callable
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
    const Class = read(this) as unknown as Callable
    const Made = newTarget === this.facade ? Class : (newTarget as Callable)
    return this.owner.evaluate(() => Reflect.construct(Class, args, Made) as object)
  }
}

function current(cell: Cell): Source {
  cell.owner.refresh?.()
  if (process.env.NODE_ENV !== 'production') cell.owner.onUse?.()
  return cell.source
}

/** The current source, for a reader who must hear of a reset. */
function read(cell: Cell): Source {
  const source = current(cell)
  trackOwner(cell.owner)
  return source
}

/** `this` for an accessor: the real object, unless something inherits from the facade. */
function receiverFor({ facade, source }: Cell, receiver: unknown): unknown {
  const inherits = receiver !== facade && Object.getPrototypeOf(receiver)?.[cellKey]
  return inherits ? receiver : source
}

const runGetter = (cell: Cell, key: PropertyKey, receiver: unknown): unknown =>
  cell.owner.evaluate(() => Reflect.get(cell.source, key, receiverFor(cell, receiver)))

/** What to store for a consumer's write, so that it reads back as written. */
function accept(cell: Cell, key: PropertyKey, value: unknown): unknown {
  if (!hasProperties(value)) return value
  const written = cellOf(value)
  // Putting a member back, as a spy does when it is restored.
  if (written?.parent === cell && written.key === key) return written.origin
  // A method of an instance still needs its facade, which gives it the real `this`.
  const { shape, source } = cell
  const isMethod = typeof value === 'function' && shape === 'object' && !isPlainObject(source)
  if (!isMethod && (typeof value === 'function' || !isProxy(source))) addMember(cell, key, value)
  return value
}

/** Some results allow both `{ a, b }` and `[a, b]`. The list form must give facades too. */
function* presentItems(cell: Cell, items: Iterator<unknown>): Generator<unknown> {
  const keys = new Map(Object.keys(cell.source).map((key) => [ownValue(cell.source, key), key]))
  for (const item of { [Symbol.iterator]: () => items }) {
    yield item && keys.has(item) ? cell.present(keys.get(item)!, item) : item
  }
}

/** Points a view at a new result. A first result, or a result of another shape, gets a new view. */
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
