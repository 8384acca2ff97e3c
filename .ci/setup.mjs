// Installs the dependencies and builds the package, each only when it is missing or out of date.
// `--no-install` and `--no-build` leave one out. Other arguments name further projects to install.
//
// An install from a git URL builds through `postprepare`, which npm runs in its clone. With a
// `prepare` script, npm would warn everyone who installs the tarball of a script that it must run.
import { execSync } from 'node:child_process'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((it) => join(folder, it))

function make(target, sources, command, cwd) {
  if (sources.some((source) => changedAt(source) > changedAt(target))) {
    execSync(command, { cwd, stdio: 'inherit' })
  }
}

const args = process.argv.slice(2)
const projects = ['.', ...args.filter((it) => !it.startsWith('--'))]

for (const folder of args.includes('--no-install') ? [] : projects) {
  make(
    join(folder, 'node_modules/.package-lock.json'),
    [join(folder, 'package-lock.json')],
    'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error',
    folder,
  )
}
if (!args.includes('--no-build'))
  make(
    'dist/vue-lifetimes-devtools.global.js',
    [
      ...filesIn('lib'),
      ...filesIn('devtools'),
      ...filesIn('.ci'),
      // The panel shows these pages.
      'docs/devtools.md',
      'docs/devtools-editing.md',
      'rollup.config.mjs',
      'tsconfig.json',
    ],
    'npm run build',
  )
