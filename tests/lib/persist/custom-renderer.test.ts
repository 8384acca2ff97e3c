import { expect, it, onTestFinished, vi } from 'vitest'
import { createRenderer } from 'vue'
import { createPersistence } from 'vue-lifetimes/persist'
import { nullNodes } from '../../support/null-nodes.mjs'
import { memory, store, storing } from '../../support/storage'

it('a custom renderer gets stored values on a host that has a document but no Element', async () => {
  const [storage, use] = [memory(), storing('theme', () => 'light')]
  await store(storage, use, 'dark')
  vi.stubGlobal('Element', undefined)
  onTestFinished(() => void vi.unstubAllGlobals())

  let theme
  const root = { setup: () => ((theme = use().state), () => null) }
  const app = createRenderer(nullNodes).createApp(root).use(createPersistence({ storage }))
  app.mount({})
  expect(theme.value).toBe('dark')
  app.unmount()
})
