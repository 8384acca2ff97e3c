// Libraries read these members of an instance, and some write to them.
import { shallowReactive, type ComponentInternalInstance } from 'vue'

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
