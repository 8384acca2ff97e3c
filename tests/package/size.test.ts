import { expect, it } from 'vitest'
import { budgets, bundle } from '../bench/sizes.mjs'

it.each(Object.keys(budgets))('%s stays within its budget', async (name) => {
  const [source, budget, external] = budgets[name]
  expect((await bundle(source, external)).bytes).toBeLessThanOrEqual(budget)
})

it('defineShared brings in no other feature and no development text', async () => {
  const { code, map } = await bundle(budgets.defineShared[0])
  const outsideCore = map.sources.filter(
    (file) => !/\/lib\/(core|mode)\b/.test(file) || /observer|mirror|labels|keep-unused/.test(file),
  )
  expect(outsideCore).toEqual([])
  expect(code).not.toMatch(/Pass the function|Use true or false|Without a DOM/)
})

it('no entry brings a warning into a production bundle', async () => {
  const { code, map } = await bundle(
    ['', '/persist', '/ssr', '/shared-store', '/testing']
      .map((it) => `export * from 'vue-lifetimes${it}';`)
      .join('') + "export * as lite from 'vue-lifetimes/lite'",
  )
  expect(map.sources.filter((file) => file.includes('/warnings/'))).toEqual([])
  expect(code).not.toMatch(/troubleshooting|console\.warn/)
})
