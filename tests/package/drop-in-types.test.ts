import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { run } from '../support/processes'
import { scratch } from '../support/vite'

const program = readFileSync('tests/package/types/drop-ins.ts', 'utf8')

it.each([
  ['the originals', program],
  [
    'the drop-ins',
    program
      .replace("'vue-shared-store'", "'vue-lifetimes/shared-store'")
      .replace("'vue-use-state-effect'", "'vue-lifetimes'"),
  ],
])('the same program compiles with %s', async (_, code) => {
  const compilerOptions = { noUncheckedIndexedAccess: false }
  const root = scratch('drop-in-types', {
    'program.ts': code,
    'tsconfig.json': JSON.stringify({
      extends: '../../../tsconfig.json',
      compilerOptions,
      include: ['.'],
    }),
  })
  await expect(run('.', 'npx', 'tsc', '-p', root)).resolves.toBe('')
})
