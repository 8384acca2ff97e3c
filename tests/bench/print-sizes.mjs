import { SourceMap } from 'node:module'
import { basename, dirname } from 'node:path'
import { budgets, bundle } from './sizes.mjs'

console.log('| import | bytes | budget |\n| --- | --- | --- |')
for (const [name, [source, budget, external]] of Object.entries(budgets)) {
  console.log(`| ${name} | ${(await bundle(source, external)).bytes} | ${budget} |`)
}
const others = {
  Pinia: "export { createPinia, defineStore } from 'pinia'",
  VueUse: "export { createSharedComposable } from '@vueuse/core'",
}
for (const [name, source] of Object.entries(others)) {
  console.log(`| ${name} | ${(await bundle(source)).bytes} | |`)
}

// Each layer's share of the minified characters, applied to the gzipped total.
const { code, map, bytes } = await bundle(budgets.defineShared[0])
const origins = new SourceMap(map)
const files = code
  .split('\n')
  .flatMap((line, row) => [...line].map((_, column) => origins.findEntry(row, column)))
  .map(({ originalSource = '' }) => basename(dirname(originalSource)))
console.log('\n| layer of defineShared | bytes |\n| --- | --- |')
for (const part of ['vue', 'view', 'lifetime', 'caller', 'handle']) {
  const share = files.filter((file) => file === part).length / files.length
  console.log(`| ${part} | ${Math.round((share * bytes) / 10) * 10} |`)
}
