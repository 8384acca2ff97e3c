import { basename, extname } from 'node:path'
import { MagicString, parse } from 'vue/compiler-sfc'
import {
  findCalls,
  findHandles,
  mayDefineHandles,
  type Findings,
  type Functions,
} from './find-handles'

/** A stretch of a file that is a script. */
interface Script {
  offset: number
  code: string
  language: string
  /** Whether its top level runs once for each evaluation, which that of `<script setup>` does not. */
  isModule: boolean
}

interface Settings {
  /** The path from which the added code imports its helpers. */
  runtime: string
  hotReload: boolean
  /** Whether each app that the file creates gets the devtools and their panel. */
  devtools: boolean
}

interface Transformed {
  code: string
  map: string
}

const DEFAULT_EXPORT = '__lifetimesDefault'

export function transformFile(
  code: string,
  file: string,
  settings: Settings,
): Transformed | undefined {
  // The plugin may be listed twice, as it is when a Nuxt app adds it by hand.
  const isNamed = code.includes('nameHandle as __nameHandle')
  // An inline script's lines are not those of its page.
  const hasHandles = mayDefineHandles(code) && !isNamed && !file.endsWith('.html')
  const hasApps = settings.devtools && mayCreateApp(code) && !code.includes(WITH_DEVTOOLS)
  if (!hasHandles && !hasApps) return
  const output = new MagicString(code)
  const whole = { offset: 0, code, language: extname(file).slice(1), isModule: true }
  const scripts = file.endsWith('.vue') ? scriptsOf(code) : [whole]
  // First, so that a call at the very end of a script is closed before code is added there.
  if (hasApps) addDevtools(output, scripts)
  if (hasHandles) nameHandles(output, scripts, file, settings)
  if (!output.hasChanged()) return
  const map = output.generateMap({ source: file, includeContent: true, hires: 'boundary' })
  return { code: output.toString(), map: map.toString() }
}

function addDevtools(output: MagicString, scripts: Script[]): void {
  let hasHelper = false
  for (const script of scripts) {
    const { offset, code } = script
    const apps = tryToFind(findApps, script) ?? []
    for (const { start, end } of apps) {
      output.prependRight(offset + start, '__withDevtools(').appendLeft(offset + end, ')')
    }
    if (!apps.length || hasHelper) continue
    output.appendRight(offset + code.length, `\n;${WITH_DEVTOOLS}\n`)
    hasHelper = true
  }
}

/** Names each handle of a file, and lets the file take its own updates. */
function nameHandles(
  output: MagicString,
  scripts: Script[],
  file: string,
  settings: Settings,
): void {
  const code = output.original
  const isComponent = file.endsWith('.vue')
  let hasImport = false
  for (const script of scripts) {
    const findings = tryToFind(findHandles, script)
    if (!findings?.handles.length) continue
    for (const { start, end, name, binding } of findings.handles) {
      const isDefault = binding === 'default'
      const label = name ?? (isDefault ? basename(file, extname(file)) : null)
      const source = `${file}:${positionOf(code, script.offset + start)}`
      output.prependRight(
        script.offset + start,
        `${isDefault ? `(${DEFAULT_EXPORT} = ` : ''}__nameHandle(`,
      )
      output.appendLeft(
        script.offset + end,
        `, ${quote(label)}, ${quote(source)})${isDefault ? ')' : ''}`,
      )
    }
    // At the end, where it moves no line. Imports and `var` are hoisted.
    let added = `\n;${findings.handles.some((it) => it.binding === 'default') ? `var ${DEFAULT_EXPORT};` : ''}`
    if (!hasImport) {
      added += `import { nameHandle as __nameHandle, updateHandles as __updateHandles } from ${quote(settings.runtime)};`
    }
    hasImport = true
    if (settings.hotReload && script.isModule) added += hotReloadCode(findings, isComponent)
    output.appendLeft(script.offset + script.code.length, `${added}\n`)
  }
}

function scriptsOf(code: string): Script[] {
  const { script, scriptSetup } = parse(code, { sourceMap: false }).descriptor
  return [script, scriptSetup].flatMap((block) =>
    block
      ? {
          offset: block.loc.start.offset,
          code: block.content,
          language: block.lang ?? 'js',
          isModule: block === script,
        }
      : [],
  )
}

function tryToFind<Found>(
  find: (code: string, language: string) => Found,
  { code, language }: Script,
): Found | undefined {
  try {
    return find(code, language)
  } catch {
    // Vite's own parser comes next, and reports a syntax error better.
  }
}

function hotReloadCode({ handles, exported, exportsAll }: Findings, isComponent: boolean): string {
  const bindings = handles.flatMap(({ binding }) =>
    binding === 'default' ? `default: ${DEFAULT_EXPORT}` : (binding ?? []),
  )
  if (!bindings.length) return ''
  const update = `__updateHandles(import.meta.hot, { ${bindings.join(', ')} })`
  // Only the handles: those who import anything else get the update as usual.
  const accept = `import.meta.hot.acceptExports(${JSON.stringify(exported)}, ${update})`
  const accepts = exported.length && !isComponent
  // Vite does not count `export *`. With every other export accepted, it would tell no importer.
  const unaccepted = accepts && exportsAll ? 'export const __lifetimesUnaccepted = undefined;' : ''
  // Under a DOM, Vitest has a stub of `hot` without `data`.
  return `${unaccepted}if (import.meta.hot && import.meta.hot.data) ${accepts ? accept : update};`
}

function positionOf(code: string, offset: number): string {
  const lines = code.slice(0, offset).split('\n')
  return `${lines.length}:${lines.at(-1)!.length + 1}`
}

/** A literal that is safe inside a component's `<script>`. */
const quote = (text: string | null): string => JSON.stringify(text).replaceAll('<', '\\u003c')

const CREATORS = ['createApp', 'createSSRApp', 'createVaporApp', 'createVaporSSRApp']
const creators: Functions = { bySource: { vue: CREATORS }, autoImported: CREATORS }

export const DEVTOOLS_ENTRY = 'vue-lifetimes/devtools'

/** A quick test, before a file is parsed. */
const mayCreateApp = (code: string): boolean => CREATORS.some((it) => code.includes(it))

/** The calls that make a Vue app. */
const findApps = (code: string, language: string): { start: number; end: number }[] =>
  findCalls(code, language, creators)

/**
 * Not `app.use`, after which Vue would warn about the app's own `use(devtools)`. A `createApp` that
 * the file does not import may be another library's.
 */
const WITH_DEVTOOLS = `import { devtools as __devtools } from '${DEVTOOLS_ENTRY}';function __withDevtools(app) { if (app && app.runWithContext) __devtools.install(app, { panel: true }); return app }`
