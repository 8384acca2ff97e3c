// A page that is hydrating has to render what the server did, so stored values wait for it.
import type { App } from 'vue'
import { extensionNamed } from '../handle/extension'
import type { Host } from '../lifetime/records'
import { isAppMounted } from '../vue/app'
import { isHydrating } from '../vue/instance'
import { someVNode } from '../vue/tree'
import { beforePostCallbacks } from '../vue/turns'
import type { Persistence } from './persistence'

type HydrationHooks = Pick<Persistence, 'onCreate' | 'onChange' | 'afterHydration'>

/** For a <Suspense> that is left before it resolves, and so never runs its effects. */
const RETRY_MS = 100

/**
 * Holds reads back until the app has hydrated. They come before the page's `onMounted` hooks,
 * whose writes would outrank the storage.
 */
export function waitForHydration(app: App, host: Host): HydrationHooks {
  let tasks: (() => void)[] | undefined = isAppMounted(app) ? undefined : []
  let isServerPage = false
  let isMounting = false

  function check(): void {
    const isBusy = someVNode(host.root?.subTree, ({ suspense }) => {
      const isPending = !!suspense?.pendingBranch && suspense.isHydrating
      if (isPending) suspense.effects.unshift(Object.assign(() => check(), { id: -1 }))
      return isPending
    })
    if (isBusy) return void setTimeout(check, RETRY_MS)
    const due = tasks
    tasks = undefined
    due?.forEach((task) => task())
  }

  const { mount } = app
  app.mount = (...args) => {
    isMounting = true
    const root = mount(...args)
    isMounting = false
    host.root ??= root?.$
    check()
    return root
  }
  return {
    onCreate: (_, { instance }) => (isServerPage ||= !!instance && isHydrating(instance)),
    onChange() {
      if (!isMounting || !host.root) return
      isMounting = false
      beforePostCallbacks(check)
    },
    afterHydration: ({ registry }, task) =>
      (isServerPage || !!extensionNamed(registry, 'hydration')) && !!tasks?.push(task),
  }
}
