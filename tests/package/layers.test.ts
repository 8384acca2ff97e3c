import { ESLint } from 'eslint'
import { expect, it } from 'vitest'

const eslint = new ESLint()

it.each([
  ['lib/core/view/pin.ts', '../lifetime/records', 'view/ knows nothing of lifetime/'],
  ['lib/core/handle/lease.ts', '../../features/keyed/index', 'handle/ knows nothing of keyed/'],
  ['lib/ssr/copy.ts', '../features/keyed/tally', 'inside the feature keyed/'],
  ['devtools/names.ts', '../lib/core/handle/types', 'the public API alone'],
  [
    'lib/core/lifetime/records.ts',
    './run',
    'Import circle: lib/core/lifetime/records.ts -> lib/core/lifetime/run.ts',
  ],
  ['devtools/names.ts', './connect', 'Import circle'],
])('the linter refuses even a type import in %s from %s', async (filePath, from, cause) => {
  const [{ messages }] = await eslint.lintText(`export type { It } from '${from}'`, { filePath })
  expect(messages.map((it) => it.message).join()).toContain(cause)
})

async function privatePartsIn(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath })
  expect(messages.filter((it) => it.fatal)).toEqual([])
  const faults = messages.filter((it) => it.ruleId === 'imports/vue-privates')
  return faults.map((it) => it.message.split(' ')[0])
}

it.each([
  ['lib/persist/page.ts', 'node.suspense.effects.unshift(check)', 'suspense'],
  ['lib/features/routes/page.ts', 'const { pendingBranch } = boundary', 'pendingBranch'],
  ['lib/pinia/index.ts', 'app?._context.provides', '_context'],
  ['lib/core/view/cell.ts', "ref['_value']", '_value'],
  ['lib/testing/spies.ts', "'__file' in member", '__file'],
  ['lib/lite/view.ts', 'instance.update', 'update'],
  ['lib/lite/run.ts', 'instance.subTree', 'subTree'],
])("the linter refuses Vue's private parts in %s: %s", async (filePath, code, name) => {
  expect(await privatePartsIn(filePath, code)).toEqual([name])
})

it.each([
  ['lib/core/vue/tree.ts', 'node.suspense.pendingBranch'],
  ['lib/lite/run.ts', "const BEFORE_MOUNT = 'bm'"],
  ['lib/lite/scope.ts', 'instance.update'],
])("the linter allows them in core/vue, and lite's exceptions: %s", async (filePath, code) => {
  expect(await privatePartsIn(filePath, code)).toEqual([])
})
