import { ESLint } from 'eslint'
import { expect, it } from 'vitest'

const eslint = new ESLint()

it.each([
  ['lib/view/pin.ts', '../lifetime/records', 'view/ knows nothing of lifetime/'],
  ['lib/handle/lease.ts', '../keyed/index', 'handle/ knows nothing of keyed/'],
  ['lib/ssr/copy.ts', '../keyed/tally', 'inside the feature keyed/'],
  ['devtools/names.ts', '../lib/handle/types', 'the public API alone'],
  [
    'lib/lifetime/records.ts',
    './run',
    'Import circle: lib/lifetime/records.ts -> lib/lifetime/run.ts',
  ],
  ['devtools/names.ts', './connect', 'Import circle'],
])('the linter refuses even a type import in %s from %s', async (filePath, from, cause) => {
  const [{ messages }] = await eslint.lintText(`export type { It } from '${from}'`, { filePath })
  expect(messages.map((it) => it.message).join()).toContain(cause)
})
