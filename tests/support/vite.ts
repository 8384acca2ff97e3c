import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { build, createServer, preview } from 'vite'

export const EXAMPLE = resolve('docs/examples/vue')

/** An app with a page for each feature, which tests copy and change. */
export const WORKBENCH = resolve('tests/browser/workbench')

/** A folder inside the package, where `vue-lifetimes` and the dev dependencies resolve. */
export function scratch(name: string, files: Record<string, string> = {}, copyOf?: string) {
  const root = resolve('tests/.tmp', name)
  rmSync(root, { recursive: true, force: true })
  mkdirSync(root, { recursive: true })
  if (copyOf) cpSync(copyOf, root, { recursive: true })
  writeFiles(root, files)
  return root
}

export function writeFiles(root: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), text)
  }
}

/** Serves a folder as `npm start` would, on a free port. */
export async function serve(root: string) {
  // Vitest sets it to "test", and Vite would hand that on.
  process.env.NODE_ENV = 'development'
  const server = await createServer({
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  })
  await server.listen()
  return { url: server.resolvedUrls!.local[0], close: () => server.close() }
}

/** Serves a folder as one bundle, which loads far faster. It has the warnings, but no devtools. */
export async function serveBuilt(root: string) {
  process.env.NODE_ENV = 'development'
  const outDir = scratch(`${basename(root)}-built`)
  const config = { root, logLevel: 'error', build: { outDir, minify: false } } as const
  await build(config)
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } })
  return { url: server.resolvedUrls!.local[0], close: () => server.close() }
}

/** The text of a config for a Vue app, with or without this package's plugin. */
export const viteConfig = (withPlugin: boolean) => `
  import vue from '@vitejs/plugin-vue'
  import lifetimes from 'vue-lifetimes/vite'
  export default { plugins: [vue(), ${withPlugin} && lifetimes()] }`
