// Vue has no hook for `app.use` or `app.mount`, and `app.onUnmount` fires before the components'
// own unmount hooks, which still use their scopes. So this file, and no other, wraps the app.
import type { App } from 'vue'

type Method = (...args: unknown[]) => unknown

/** Calls `listener` with the result, each time that the app's method has returned. */
export function after(
  app: App,
  name: 'use' | 'mount' | 'unmount',
  listener: (result: unknown) => void,
): void {
  const method = app[name] as Method
  ;(app[name] as Method) = (...args) => {
    const result = method(...args)
    listener(result)
    return result
  }
}

/** `begin` gets the container or its selector. `end` is called also if mounting throws. */
export function aroundMount(app: App, begin: (target: unknown) => void, end: () => void): void {
  const { mount } = app
  app.mount = (...args) => {
    begin(args[0])
    try {
      return mount(...args)
    } finally {
      end()
    }
  }
}
