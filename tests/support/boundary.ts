import { flushPromises } from '@vue/test-utils'
import { h } from 'vue'
import { LabelBoundary } from 'vue-lifetimes'

export const session = { labels: ['session'] }
export const keptSession = { ...session, destroy: false }

/** A root component with a boundary around `content`. */
export const inBoundary = (content: () => unknown, props = {}, Boundary = LabelBoundary) => ({
  render: () =>
    h(Boundary, { label: 'session', ...props }, { default: content, fallback: () => 'Wait' }),
})

/** A component that shows the text which the result of `setup` gives. */
export const showing = (setup: () => (() => unknown) | void) => ({
  setup() {
    const text = setup()
    return () => h('p', String(text?.() ?? ''))
  },
})

/** The same, with an async setup. */
export const showingLater = (setup: () => Promise<() => unknown>) => ({
  async setup() {
    const text = await setup()
    return () => h('p', String(text()))
  },
})

/** Starts a logout and stops it in its `meanwhile`. Resolves to the function that finishes it. */
export async function beginLogout(clearLabel, label = 'session') {
  let goOn!: () => void
  const held = new Promise<void>((resolve) => (goOn = resolve))
  const logout = clearLabel(label, () => held)
  await flushPromises()
  return async () => {
    goOn()
    await logout
  }
}
