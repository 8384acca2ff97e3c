import { execFile, spawn } from 'node:child_process'
import { mkdtempSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { vi } from 'vitest'

// What vitest and `npm run` put in the environment would change how other tools behave.
const cleanEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(VITEST|TEST$|NODE_ENV$|NODE_PATH$|MODE$|DEV$|PROD$|SSR$|BASE_URL$|npm_)/.test(name),
    ),
  ),
  NUXT_TELEMETRY_DISABLED: '1',
}

/** Runs a command to its end, and gives what it printed. A failure throws with that text. */
export async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: cleanEnv, maxBuffer: 1e8 })).stdout
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error })
  }
}

export const NPM_INSTALL = [
  'npm',
  'install',
  '--no-audit',
  '--no-fund',
  '--prefer-offline',
] as const

export const npmInstall = (cwd: string, ...args: string[]) => run(cwd, ...NPM_INSTALL, ...args)

/** Outside the repository, so that nothing resolves to its `node_modules`. */
export const emptyFolder = () => mkdtempSync(join(tmpdir(), 'vue-lifetimes-'))

/** Packs the package into a folder, and gives the tarball's path. */
export async function pack(folder: string) {
  const output = await run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder)
  return join(folder, output.trim().split('\n').at(-1)!)
}

async function freePort() {
  const server = createServer()
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return String(port)
}

/** Starts a server that reads HOST and PORT, and waits until `path` answers. */
export async function start(cwd: string, path: string, command: string, ...args: string[]) {
  const PORT = await freePort()
  const child = spawn(command, args, {
    cwd,
    env: { ...cleanEnv, HOST: '127.0.0.1', PORT },
    detached: true,
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const url = `http://127.0.0.1:${PORT}`
  // Its own process group, because a dev server has children.
  const stop = () => void (child.exitCode === null && process.kill(-child.pid!, 'SIGKILL'))
  const answers = () =>
    fetch(url + path).then(
      (response) => response.ok,
      () => false,
    )
  await vi.waitUntil(answers, { timeout: 180_000, interval: 500 }).catch(() => {
    stop()
    throw new Error(`The server did not start:\n${output}`)
  })
  return { url, stop, output: () => output }
}
