import { join } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { run } from '../support/processes'
import { scratch } from '../support/vite'

it("a mistyped option's error leads with the option", async () => {
  const root = scratch('type-errors', {
    'typos.ts': `import { defineKeyed, defineShared } from 'vue-lifetimes'
      defineShared(() => 0, { destory: false })
      defineKeyed((id: number) => id, { label: ['session'] })`,
    'tsconfig.json': JSON.stringify({ extends: '../../../tsconfig.json', include: ['*.ts'] }),
  })
  const output = await run('.', 'sh', '-c', `npx tsc -p ${root} || true`)
  expect(output.trim().split('\n')).toEqual([
    expect.stringMatching(/TS2561: .*'destory' does not exist.*Did you mean to write 'destroy'/),
    expect.stringMatching(/TS2561: .*'label' does not exist.*Did you mean to write 'labels'/),
  ])
})

it("a handle's hover prints its result once", () => {
  const root = scratch('hover', {
    'hover.ts': `import { defineShared } from 'vue-lifetimes'
      export const use = defineShared(() => ({ apples: 1 }))`,
  })
  const file = join(root, 'hover.ts')
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, types: [] })
  const checker = program.getTypeChecker()
  const [use] = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
  expect(checker.typeToString(checker.getTypeOfSymbol(use))).toBe(
    'SharedHandle<{ apples: number; }, []>',
  )
})
