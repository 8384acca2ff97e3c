// Installs and builds the app for each variant, one ahead of the tests, which leave a core idle.
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { packedPackage } from '../support/installs'
import { NPM_INSTALL, run } from '../support/processes'
import { NODE_24 } from '../support/runtimes'

type Variant = [version: string, asyncContext: boolean]

export const NUXI = 'node_modules/nuxt/bin/nuxt.mjs'
export const nodeFor = (version: string) => (version.startsWith('newest') ? NODE_24 : 'node')

/** Queue each variant in the order of its tests. That gives a function to await its folder with. */
export function buildQueue() {
  const packed = packedPackage()
  const variants: Variant[] = []
  const builds: Promise<string>[] = []
  afterAll(() => Promise.allSettled(builds))

  async function build(version: string, asyncContext: boolean) {
    const root = join(packed.root, version)
    const runNicely = (...command: string[]) => run(root, 'nice', ...command)
    if (!existsSync(root)) {
      for (const folder of [`versions/${version}`, 'app']) {
        const filter = (path: string) => !path.endsWith('node_modules')
        cpSync(`tests/nuxt/${folder}`, root, { recursive: true, filter })
      }
      await runNicely(...NPM_INSTALL, '--ignore-scripts', packed.tarball)
    }
    await runNicely('env', `ASYNC_CONTEXT=${asyncContext || ''}`, nodeFor(version), NUXI, 'build')
    return root
  }

  const start = (index: number) => (builds[index] ??= build(...variants[index]))

  return (...variant: Variant) => {
    const index = variants.push(variant) - 1
    return () => {
      const next = variants[index + 1]
      // Variants of one version share a folder. A failure is reported to the tests that await it.
      if (next && next[0] !== variant[0]) start(index + 1).catch(() => {})
      return start(index)
    }
  }
}
