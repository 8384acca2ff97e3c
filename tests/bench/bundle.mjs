import { fileURLToPath } from 'node:url'
import { build } from 'vite'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

/** Bundles a file of this folder as an app would be, with production builds. Gives its folder. */
export async function bundleForBench(file) {
  const outDir = here('../.tmp/bench')
  await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      outDir,
      emptyOutDir: false,
      target: 'es2022',
      minify: false,
      modulePreload: false,
      rolldownOptions: { input: here(file), output: { entryFileNames: file } },
    },
  })
  return outDir
}
