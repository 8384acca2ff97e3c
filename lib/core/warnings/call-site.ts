// Finds the app's own code in a stack, for warnings and for the devtools.

/** A stack that is formatted only if it is needed. Vue's own frames alone fill the usual ten. */
export function captureStack(depth = 40): Error {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = depth
  const error = new Error()
  Error.stackTraceLimit = limit
  return error
}

export const framesOf = ({ stack = '' }: { stack?: string }): string[] =>
  stack.split('\n').filter((line) => /:\d+:\d+/.test(line))

/** The stack without this function and the `skipped` calls that led to it, innermost call first. */
export const stackAbove = (skipped: number, depth = 12): string =>
  framesOf(captureStack(depth))
    .slice(skipped + 2)
    .join('\n')

/** The frames that are neither this package's nor another's, innermost first. */
export const userFramesOf = (error: { stack?: string }): string[] =>
  framesOf(error).filter((frame) => !foreignPaths().some((path) => frame.includes(path)))

let foreign: string[] | undefined

function foreignPaths(): string[] {
  if (foreign) return foreign
  // This package lives in a folder, or in one file for each entry.
  const thisFile = fileOf(framesOf(captureStack(1))[0] ?? '')
  const root = thisFile.match(/^(.*)lib\/core\/warnings\/[^/]*$/)?.[1]
  const own = root
    ? [`${root}lib/`, `${root}devtools/`]
    : [thisFile, '/vue-lifetimes.', '/vue-lifetimes-']
  return (foreign = [...own, '/node_modules/', 'node:', '/vue.global', '/vue.esm-browser'])
}

export const fileOf = (frame: string): string =>
  frame.replace(/^\s*at (async )?(.*? \()?|^[^/]*@/, '').replace(/(\?[^:]*)?:\d+:\d+\)?$/, '')

/** Such as `src/api.ts:3`. A browser counts the lines of compiled code, so it gets the file alone. */
function siteOf(frame: string | undefined): string | undefined {
  if (!frame) return
  const file = fileOf(frame)
  const isCompiled = /^https?:/.test(file) && !/\.m?js$/.test(file)
  const path = shortPath(file)
  return isCompiled ? path : `${path}:${frame.match(/:(\d+):\d+\)?$/)?.[1]}`
}

/** The path from `src` on, or else its last three parts. An app may have many an `index.vue`. */
export function shortPath(file: string): string {
  const parts = file
    .replace(/^\w+:\/\/[^/]*/, '')
    .split(/[/\\]/)
    .filter(Boolean)
  return parts.slice(parts.includes('src') ? parts.lastIndexOf('src') : -3).join('/')
}

export const callSiteOf = (error: Error = captureStack()): string | undefined =>
  siteOf(userFramesOf(error)[0])

/** Where the outermost of the app's code is, such as the top level of a module. */
export const outermostSite = (): string | undefined => siteOf(userFramesOf(captureStack()).at(-1))

/** For the end of a cause. */
export const inFile = (site: string | undefined): string => (site ? `, in ${site}` : '')
