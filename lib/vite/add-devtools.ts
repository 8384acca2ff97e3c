import { findCalls, type Functions } from './find-handles'

const CREATORS = ['createApp', 'createSSRApp', 'createVaporApp', 'createVaporSSRApp']
const creators: Functions = { bySource: { vue: CREATORS }, autoImported: CREATORS }

export const DEVTOOLS_ENTRY = 'vue-lifetimes/devtools'

/** A quick test, before a file is parsed. */
export const mayCreateApp = (code: string): boolean => CREATORS.some((it) => code.includes(it))

/** The calls that make a Vue app. */
export const findApps = (code: string, language: string): { start: number; end: number }[] =>
  findCalls(code, language, creators)

/**
 * Not `app.use`, after which Vue would warn about the app's own `use(devtools)`. A `createApp` that
 * the file does not import may be another library's.
 */
export const WITH_DEVTOOLS = `import { devtools as __devtools } from '${DEVTOOLS_ENTRY}';function __withDevtools(app) { if (app && app.runWithContext) __devtools.install(app, { panel: true }); return app }`
