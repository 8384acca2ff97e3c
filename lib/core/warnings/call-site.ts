/** A stack that is formatted only if a warning needs it. */
export function captureStack(): Error {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 40
  const error = new Error()
  Error.stackTraceLimit = limit
  return error
}

export const framesOf = ({ stack = '' }: Error): string[] =>
  stack.split('\n').filter((line) => /:\d+:\d+/.test(line))

/** The frames that are neither this package's nor another's, innermost first. */
export function userFramesOf(error: Error): string[] {
  const frames = framesOf(error)
  // The first frame is `captureStack`, wherever the package lives: in a folder, or in one file.
  const own = fileOf(frames[0] ?? '').replace(/lib\/core\/warnings\/[^/]*$/, '')
  const folders = own.endsWith('/') ? [`${own}lib/`, `${own}devtools/`] : [own]
  const foreign = [...folders, '/node_modules/', 'node:', '/vue.global', '/vue.esm-browser']
  return frames.filter((frame) => !foreign.some((part) => frame.includes(part)))
}

export const fileOf = (frame: string): string =>
  frame.replace(/^\s*at (async )?(.*? \()?|^[^/]*@/, '').replace(/(\?[^:]*)?:\d+:\d+\)?$/, '')

/** Such as `src/api.ts:3`. A browser counts the lines of compiled code, so it gets the file alone. */
export function siteOf(frame: string | undefined): string | undefined {
  if (!frame) return
  const file = fileOf(frame)
  const isCompiled = /^https?:/.test(file) && !/\.m?js$/.test(file)
  const path = shortPath(file)
  return isCompiled ? path : `${path}:${frame.match(/:(\d+):\d+\)?$/)?.[1]}`
}

/** The path from `src` on, or else its last three parts. An app may have many an `index.vue`. */
function shortPath(file: string): string {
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
