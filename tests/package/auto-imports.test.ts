import { addComponent, addImports } from '@nuxt/kit'
import { expect, it, vi } from 'vitest'
import * as library from '../../lib/index'
import lifetimes from '../../lib/nuxt/index'

vi.mock('@nuxt/kit', () => ({
  addComponent: vi.fn(),
  addImports: vi.fn(),
  addPluginTemplate: vi.fn(),
  addServerPlugin: vi.fn(),
  addVitePlugin: vi.fn(),
  defineNuxtModule: (definition) => definition,
}))

it('Nuxt auto-imports all of the main entry but bridgeRoutes, which is an option there', () => {
  lifetimes.setup(lifetimes.defaults, { options: { build: { transpile: [] } }, hook() {} })
  const added = [addImports, addComponent].flatMap((add) => vi.mocked(add).mock.calls.flat(2))
  const names = added
    .filter((it) => (it.from ?? it.filePath) === 'vue-lifetimes')
    .map((it) => it.name)
  expect([...names, 'bridgeRoutes'].sort()).toEqual(Object.keys(library).sort())
})
