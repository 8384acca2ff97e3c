// Vue builds `instance.proxy` only for a component that it mounts. Libraries read these members.
import { nextTick, watch, type ComponentInternalInstance, type WatchOptions } from 'vue'

type Members = Record<string, unknown>
type Handler = (() => void) | (WatchOptions & { handler(): void })

/** What `this` would be in a component without a template. `enter` makes the instance current. */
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
