import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll } from 'vitest'
import { emptyFolder, npmInstall, pack } from './processes'
import { writeFiles } from './vite'

/** A folder for one test file, with the packed package in it. */
export function packedPackage() {
  const packed = {
    root: emptyFolder(),
    tarball: '',
    /** Makes an empty project, and installs these in it. */
    async project(name: string, ...packages: string[]) {
      const folder = join(packed.root, name)
      writeFiles(folder, { 'package.json': '{ "private": true }' })
      await npmInstall(folder, ...packages)
      return folder
    },
  }
  beforeAll(async () => void (packed.tarball = await pack(packed.root)))
  afterAll(() => rmSync(packed.root, { recursive: true, force: true }))
  return packed
}
