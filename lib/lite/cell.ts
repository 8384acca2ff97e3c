// Consumers get facades instead of the composable's own objects. Each use of a facade asks its view
// for the current run's object, so even what was destructured long ago follows a reset.
import { isProxy, isRef } from 'vue'
import type { AnyBorrower } from '../core/lifetime/borrower'
import { litePage } from '../core/lifetime/lite-page'
import { tagOf, type Callable, type Source } from '../core/view/shapes'

/** What a cell is a member of: another cell or, for the whole result, a view. */
export interface Parent {
  /** Its current object, for a reader who must hear of a reset. */
  read(): Source
  readonly source?: Source
  /** The run that it shows. */
  readonly run: AnyBorrower | undefined
}

/** The run whose `async` function is executing. That may write after the run's end, so it borrows. */
export let acting: AnyBorrower | undefined

/** The whole result or one of its members. A cell is also the proxy handler of its facade. */
export class Cell implements Parent, ProxyHandler<object> {
  /** What consumers hold. Data that needs no facade stands for itself. */
  readonly facade: unknown
  source: Source
  readonly #parent: Parent
  readonly #key: PropertyKey
  /** The parent's object in which it has found `source`. */
  #holder: Source
  #members: Map<PropertyKey, Cell> | undefined

  constructor(parent: Parent, key: PropertyKey, holder: Source, source: Source) {
    this.source = source
    this.#parent = parent
    this.#key = key
    this.#holder = holder
    this.facade = needsFacade(source, parent.source)
      ? new Proxy(shellFor(source, this), this)
      : source
  }

  get run(): AnyBorrower | undefined {
    return this.#parent.run
  }

  read(): Source {
    return this.follow(this.#parent.read())
  }

  /** Finds its source in the parent's current object. */
  follow(holder: Source): Source {
    if (holder !== this.#holder && this.facade !== this.source) {
      this.#holder = holder
      // What a new run has dropped keeps its last value, unless that may be an old user's.
      this.source = (holder[this.#key] || (litePage().clearedAt ? {} : this.source)) as Source
    }
    return this.source
  }

  get(shell: Source, key: PropertyKey): unknown {
    const source = this.read()
    const value = source[key] as Source
    if (Object(value) !== value || (key === 'value' && isRef(source))) return value
    // A function's `bind` must bind the facade, as Vue does with `methods`.
    if (key === 'constructor' || value === shell.bind) return value
    const members = (this.#members ??= new Map<PropertyKey, Cell>())
    if (members.get(key)?.follow(source) !== value) {
      members.set(key, new Cell(this, key, source, value))
    }
    return members.get(key)!.facade
  }

  apply(_: object, self: unknown, args: unknown[]): unknown {
    const fn = this.read() as unknown as Callable
    const outer = acting
    if (Symbol.toStringTag in fn) acting = this.run
    try {
      // Private fields and native methods need the real object. A tuple must yield facades.
      return fn.apply(Array.isArray(self) ? self : this.#parent.source, args)
    } finally {
      acting = outer
    }
  }

  getOwnPropertyDescriptor(shell: object, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.read(), key)
    // A proxy may report a property as fixed only if its shell has it so, as an array's length.
    const isArrayLength = key === 'length' && Array.isArray(shell)
    if (descriptor) descriptor[isArrayLength ? 'writable' : 'configurable'] = true
    return descriptor
  }

  // The other traps do to the source what was asked of the facade.
  static {
    const traps = [
      'set',
      'has',
      'ownKeys',
      'deleteProperty',
      'defineProperty',
      'getPrototypeOf',
      'construct',
    ]
    for (const trap of traps as 'set'[]) {
      ;(this.prototype as ProxyHandler<object>)[trap] = function (this: Cell, _, key, value) {
        return Reflect[trap](this.read(), key, value)
      }
    }
  }
}

function needsFacade(value: Source, holder: Source | undefined): boolean {
  if (typeof value === 'function') return true
  // As the whole result: anything but a primitive or a native object, such as a socket.
  if (!holder) return isProxy(value) || Array.isArray(value) || tagOf(value) === tagOf({})
  // Data inside reactive state keeps its identity.
  if (isProxy(holder) || isRef(holder)) return false
  return isRef(value) || isProxy(value) || Object.values(value).some(isRef)
}

/** A proxy's target, of which only the kind matters. The real object would pin the first run. */
function shellFor(source: Source, cell: Cell): object {
  // A bound function can be called and constructed, and has no fixed properties.
  if (typeof source === 'function') return function () {}.bind(null)
  return Array.isArray(source) ? [] : cell
}
