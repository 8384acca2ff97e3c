// @vitest-environment node
// In a file of its own, because the wrapping of Vue's effects is tried once.
import { expect, it } from 'vitest'
import { createSSRApp, ReactiveEffect, ref } from 'vue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { withRegistry } from 'vue-lifetimes/ssr'
import { renderToString } from 'vue/server-renderer'
import { takeLogs } from '../../../support/console'

it('on a Vue whose effects cannot be wrapped, only calls that are sure of their request work', async () => {
  // Takes the wrapper and goes on without it, as a Vue that had inlined the method would.
  const { run } = ReactiveEffect.prototype
  Object.defineProperty(ReactiveEffect.prototype, 'run', { get: () => run, set() {} })
  const useName = defineShared(() => ref(''), { destroy: false })
  for (const name of ['alice', 'bob']) {
    const registry = createRegistry()
    await withRegistry(registry, async () => {
      useName().value = name
      await null
      expect(useName).toThrow('no registry here')
      expect(registry.run(useName).value).toBe(name)
      const app = createSSRApp({ render: () => useName().value }).use(registry)
      expect(await renderToString(app)).toBe(name)
    })
  }
  expect(takeLogs()).toEqual([expect.stringContaining("hides its watchers' requests")])
})
