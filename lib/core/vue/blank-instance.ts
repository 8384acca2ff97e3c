// Libraries read these members of an instance, and some write to them.
import {
  nextTick,
  shallowReactive,
  watch,
  type ComponentInternalInstance,
  type WatchOptions,
} from 'vue'

type Makers = Record<string, (instance: ComponentInternalInstance) => unknown>

/** Gives each instance of a class members of its own, which are made when first read. */
export function addLazyMembers(prototype: object, makers: Makers): void {
  for (const [name, make] of Object.entries(makers)) {
    Object.defineProperty(prototype, name, {
      get() {
        return (this[name] = make(this))
      },
      set(value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, configurable: true })
      },
    })
  }
}

const empty = (): object => ({})

/** A component without a template, props or children. */
export class BlankInstance {
  emit(): void {}

  static {
    addLazyMembers(this.prototype, {
      type: () => ({ name: 'SharedScope' }),
      vnode: ({ type }) => ({ type, props: null, el: null }),
      props: () => shallowReactive({}),
      attrs: empty,
      slots: empty,
      data: empty,
      setupState: empty,
      refs: empty,
      exposed: () => null,
      isDeactivated: () => false,
    })
  }
}

type Members = Record<string, unknown>
type Handler = (() => void) | (WatchOptions & { handler(): void })

/**
 * What `this` would be in a component without a template. Vue builds `instance.proxy` only for a
 * component that it mounts. `enter` makes the instance current.
 */
export function createPublicInstance(
  instance: ComponentInternalInstance,
  enter: <T>(task: () => T) => T,
): object {
  const self: Members = {
    $: instance,
    $el: null,
    $parent: null,
    $options: instance.type,
    $forceUpdate() {},
    $nextTick: nextTick,
    get $root() {
      return instance.root.proxy
    },
    $watch(source: string | ((self: object) => unknown), given: Handler, options?: WatchOptions) {
      const { handler, ...rest } =
        typeof given === 'function' ? { ...options, handler: given } : given
      const getter = (): unknown =>
        typeof source === 'string'
          ? source.split('.').reduce<unknown>((at, key) => (at as Members | undefined)?.[key], self)
          : source.call(self, self)
      return enter(() => watch(getter, handler.bind(self), rest))
    },
    __v_skip: true,
  }
  for (const name of ['data', 'props', 'attrs', 'slots', 'refs', 'emit'] as const) {
    self['$' + name] = instance[name]
  }
  return Object.setPrototypeOf(self, instance.appContext.config.globalProperties) as object
}
