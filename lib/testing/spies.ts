// Puts spies and stubs in place of the functions that a composable returns.
import { isProxy, isRef, toRaw } from 'vue'
import { refuse } from '../core/lifetime/errors'
import { cellOf } from '../core/view/cell'
import {
  isAccessor,
  isAwaitMethod,
  isPlainObject,
  shapeOf,
  tagOf,
  type Callable,
  type Source,
} from '../core/view/shapes'
import { classKeysOf, isCollection, isOtherStore } from '../core/view/state'
import { isRefField } from '../core/vue/refs'

/** What `createTestRegistry` does to the functions that composables return. */
export interface ActionOptions {
  /** Wraps each function that a composable returns, such as `vi.fn`. */
  createSpy?(action?: (...args: never[]) => unknown): unknown
  /** Which of those functions do nothing: all, those with these names, or those that pass a test. */
  stubActions?:
    boolean | readonly string[] | ((name: string, handleName: string | undefined) => boolean)
}

/** The doubles of one scope. They outlast its runs, so a `logOut` keeps the call that reset it. */
export class Spies {
  private readonly doubles = new Map<string, unknown>()
  /** The current run's functions, by path. */
  private readonly actions = new Map<string, Callable>()

  constructor(
    private readonly handle: string | undefined,
    private readonly options: ActionOptions,
  ) {}

  /** The result with its functions replaced, or a copy of it if it is frozen. */
  install(result: unknown): unknown {
    // Another handle's view has its doubles already.
    if (cellOf(result)) return result
    if (typeof result === 'function') return this.double(this.handle ?? '', '', result as Callable)
    if (!shapeOf(result)) return result
    const raw = toRaw(result) as Source
    const replacements = this.replacementsIn(result as Source, '', new Set())
    if (!replacements.size) return result
    if (!Object.isExtensible(raw)) return this.copyWith(raw, replacements)
    for (const [key, value] of replacements) {
      Object.defineProperty(raw, key, { value, writable: true, configurable: true })
    }
    return result
  }

  private replacementsIn(object: Source, path: string, seen: Set<unknown>): Map<string, unknown> {
    const raw = toRaw(object)
    const replacements = new Map<string, unknown>()
    const isStore = isOtherStore(object)
    seen.add(raw)
    const methods = !isRef(raw) && tagOf(raw) === tagOf({}) ? classKeysOf(raw) : []
    for (const key of new Set([...Object.keys(raw), ...methods])) {
      const member = isAccessor(raw, key) ? undefined : raw[key]
      // `$patch` and the like are the store's tools, and not the app's actions.
      const isTool = isStore ? /^[$_]/.test(key) : isRef(raw) && isRefField(key)
      if (isTool || isAwaitMethod(key) || cellOf(member)) continue
      const at = path ? `${path}.${key}` : key
      const replacement =
        typeof member === 'function'
          ? this.double(key, at, member as Callable, path ? object : undefined)
          : this.nested(member, at, seen)
      if (replacement !== member) replacements.set(key, replacement)
    }
    return replacements
  }

  /** A nested object, such as an API client, may be shared by a module. So a proxy carries its doubles. */
  private nested(member: unknown, path: string, seen: Set<unknown>): unknown {
    const isObject = shapeOf(member) === 'object' && !isCollection(member)
    if (!isObject || seen.has(toRaw(member))) return member
    const replacements = this.replacementsIn(member as Source, path, seen)
    if (!replacements.size) return member
    if (!isProxy(member) && Object.isFrozen(member))
      return this.copyWith(member as Source, replacements)
    return new Proxy(member as Source, {
      get: (object, key) => replacements.get(key as string) ?? object[key],
      set(object, key, value) {
        replacements.delete(key as string)
        return Reflect.set(object, key, value)
      },
    })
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

  private double(name: string, path: string, action: Callable, self?: object): unknown {
    const { actions, doubles, options } = this
    const isStub = this.isStub(name) || (name !== path && !!path && this.isStub(path))
    // A module's object is the result of every run, and has its doubles already.
    if ((!isStub && !options.createSpy) || action === doubles.get(path)) return action
    actions.set(path, self ? action.bind(self) : action)
    function callCurrent(this: unknown, ...args: unknown[]): unknown {
      const current = actions.get(path)!
      return new.target ? Reflect.construct(current, args) : current.apply(this, args)
    }
    if (!doubles.has(path)) {
      doubles.set(
        path,
        isStub ? (options.createSpy?.() ?? (() => {})) : options.createSpy!(callCurrent),
      )
    }
    return doubles.get(path)
  }

  private isStub(name: string): boolean {
    const { stubActions = false } = this.options
    if (typeof stubActions === 'function') return stubActions(name, this.handle)
    return typeof stubActions === 'boolean' ? stubActions : stubActions.includes(name)
  }
}
