// Puts spies and stubs in place of the functions that a composable returns.
import { isProxy, isRef, toRaw } from 'vue'
import { refuse } from '../core/lifetime/errors'
import { cellOf } from '../core/view/cell'
import {
  isAccessor,
  isAwaitMethod,
  isPlainObject,
  isThenable,
  shapeOf,
  tagOf,
  type Callable,
  type Source,
} from '../core/view/shapes'
import { classKeysOf, isCollection, isGroup, isOtherStore } from '../core/view/state'
import { isFileComponent, isVueMachinery } from '../core/vue/instance'
import { isRefField } from '../core/vue/refs'
import { writable } from './seed'

/** What `createTestRegistry` does to the functions that composables return. */
export interface ActionOptions {
  /** Wraps each function that a composable returns, such as `vi.fn`. */
  createSpy?(action?: (...args: never[]) => unknown): unknown
  /** Which of those functions do nothing: all, those with these names, or those that pass a test. */
  stubActions?:
    boolean | readonly string[] | ((name: string, handleName: string | undefined) => boolean)
}

type Replacements = Map<string, unknown>

/** The doubles of one scope. Its spies outlast its runs, so a `logOut` keeps the call that reset it. */
export class Spies {
  private readonly spies = new Map<string, Callable>()
  /** By path: the real function behind the double that was called last. */
  private readonly actions = new Map<string, Callable>()
  /** What each double stands for. */
  private readonly originals = new WeakMap<object, unknown>()
  /** The objects of one result that have been searched. */
  private searched = new WeakMap<object, Replacements>()

  constructor(
    private readonly handle: string | undefined,
    private readonly options: ActionOptions,
    /** Takes what puts a result back as it was, because a module may share it with the next test. */
    private readonly onDispose: (restore: () => void) => void,
  ) {}

  /** The result with its functions replaced, or a copy of it if it is frozen. */
  install(result: unknown): unknown {
    // Another handle's view has its doubles already.
    if (cellOf(result) || !shapeOf(result)) return result
    this.searched = new WeakMap()
    if (typeof result === 'function') return this.doubleOf(result, this.handle ?? '', '')
    const raw = toRaw(result) as Source
    const replacements = this.replacementsIn(writable(result) as Source, '')
    if (!replacements.size) return result
    if (!Object.isExtensible(raw)) return this.copyWith(raw, replacements)
    for (const [key, value] of replacements) {
      const before = Object.getOwnPropertyDescriptor(raw, key)
      Object.defineProperty(raw, key, { value, writable: true, configurable: true })
      this.onDispose(() => (before ? Reflect.defineProperty(raw, key, before) : delete raw[key]))
    }
    return result
  }

  private replacementsIn(object: Source, path: string): Replacements {
    const raw = toRaw(object)
    if (this.searched.has(raw)) return this.searched.get(raw)!
    const replacements: Replacements = new Map()
    this.searched.set(raw, replacements)
    for (const key of memberKeysOf(object)) {
      const member = object[key]
      const at = path ? `${path}.${key}` : key
      // The result's own functions get their `this` from the view.
      const double = this.doubleOf(member, key, at, path ? object : undefined)
      if (double !== member) replacements.set(key, double)
    }
    if (replacements.size && isThenable(raw) && !this.originals.has(raw.then)) {
      replacements.set('then', this.thenOf(raw, path))
    }
    return replacements
  }

  /** `await useFetch()` gives another object with the same functions. */
  private thenOf(thenable: PromiseLike<unknown>, path: string): unknown {
    const { then } = thenable
    const present = (value: unknown): unknown =>
      isGroup(value) ? this.doubleOf(value, '', path) : value
    const double = (onValue?: Callable, onError?: Callable): unknown =>
      then.call(thenable, (value) => (onValue ? onValue(present(value)) : present(value)), onError)
    this.originals.set(double, then)
    return double
  }

  /** What consumers get in place of a member: the member itself, if nothing in it is replaced. */
  private doubleOf(member: unknown, name: string, path: string, holder?: Source): unknown {
    if (!mayHoldActions(member) || this.originals.has(member)) return member
    const replacements = this.replacementsIn(member, path)
    const spy = typeof member === 'function' ? this.spyAt(name, path) : undefined
    if (!spy && !replacements.size) return member
    const isFrozen = !spy && !isProxy(member) && Object.isFrozen(member)
    const double = isFrozen
      ? this.copyWith(member, replacements)
      : new Proxy(spy ?? member, {
          ...this.forwardTo(member, replacements, spy as Source | undefined),
          ...(spy && this.callsTo(member as unknown as Callable, path, holder)),
        })
    this.originals.set(double, toRaw(member))
    return double
  }

  /** Each run's double calls that run's function, so a late call cannot reach the next user. */
  private callsTo(action: Callable, path: string, holder?: Source): ProxyHandler<Callable> {
    return {
      apply: (spy, self, args) => {
        this.actions.set(path, action)
        return Reflect.apply(spy, holder ?? self, args)
      },
      construct: (spy, args, newTarget) => {
        this.actions.set(path, action)
        return Reflect.construct(spy, args, newTarget)
      },
    }
  }

  /** A member, such as a router or an axios instance, is used by others too. So it stays as it is. */
  private forwardTo(
    member: Source,
    replacements: Replacements,
    spy?: Source,
  ): ProxyHandler<object> {
    // A spy that is a proxy, as those of `node:test` are, answers for keys that are not `in` it.
    const ownerOf = (key: PropertyKey): Source =>
      spy && (key in spy || (!(key in member) && spy[key] !== undefined)) ? spy : member
    const methods: PropertyKey[] = methodsOf(toRaw(member))
    return {
      get: (_, key) => {
        const value = ownerOf(key)[key]
        const double = replacements.get(key as string)
        // The composable may have put something else there since.
        if (double && this.originals.get(double) === toRaw(value)) return double
        // Private fields need the real object.
        const isMethod = methods.includes(key) && !Object.hasOwn(member, key)
        return isMethod && typeof value === 'function' ? value.bind(member) : value
      },
      set: (_, key, value) => Reflect.set(ownerOf(key), key, value),
    }
  }

  private copyWith(frozen: Source, replacements: Map<string, unknown>): object {
    if (!isPlainObject(frozen) && !Array.isArray(frozen)) {
      const cause = `"${[...replacements.keys()][0]}" cannot be replaced in a frozen instance`
      refuse(this.handle, cause, 'Use overrides.')
    }
    const descriptors: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(frozen)
    for (const [key, value] of replacements) descriptors[key]!.value = value
    return Object.freeze(Object.defineProperties(Array.isArray(frozen) ? [] : {}, descriptors))
  }

  /** The spy or stub for a function, if the options ask for one. */
  private spyAt(name: string, path: string): Callable | undefined {
    const { actions, spies, options } = this
    const isStub = this.isStub(name) || (name !== path && !!path && this.isStub(path))
    if (!isStub && !options.createSpy) return
    function callAction(this: unknown, ...args: unknown[]): unknown {
      const action = actions.get(path)!
      return new.target ? Reflect.construct(action, args) : action.apply(this, args)
    }
    if (!spies.has(path)) {
      const spy = isStub ? (options.createSpy?.() ?? (() => {})) : options.createSpy!(callAction)
      spies.set(path, spy as Callable)
    }
    return spies.get(path)
  }

  private isStub(name: string): boolean {
    const { stubActions = false } = this.options
    if (typeof stubActions === 'function') return stubActions(name, this.handle)
    return typeof stubActions === 'boolean' ? stubActions : stubActions.includes(name)
  }
}

const methodsOf = (raw: object): string[] =>
  !isRef(raw) && tagOf(raw) === tagOf({}) ? classKeysOf(raw) : []

/** The keys under which an object may have actions. Getters and refs hold none. */
function memberKeysOf(object: Source): string[] {
  const raw = toRaw(object)
  // `$patch` and the like are the store's tools, and not the app's actions.
  const isStore = isOtherStore(object)
  const isTool = (key: string): boolean =>
    isStore ? /^[$_]/.test(key) : isRef(raw) && isRefField(key)
  // A test runner gives `import * as api` a getter for each export.
  const isModule = tagOf(raw) === '[object Module]'
  const isList = isProxy(object) && isCollection(raw)
  return [...new Set([...Object.keys(raw), ...methodsOf(raw)])].filter((key) => {
    if (isTool(key) || isAwaitMethod(key) || (isAccessor(raw, key) && !isModule)) return false
    return isList ? typeof raw[key] === 'function' : !cellOf(raw[key]) && !isRef(raw[key])
  })
}

/** A reactive collection is data. Vue's own objects and a `.vue` file's component have no actions. */
function mayHoldActions(member: unknown): member is Source {
  if (!shapeOf(member) || isVueMachinery(toRaw(member as object))) return false
  return !(isProxy(member) && isCollection(member)) && !isFileComponent(member as object)
}
