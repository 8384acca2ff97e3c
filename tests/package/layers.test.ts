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
