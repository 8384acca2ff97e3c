/** The options of the devtools plugin. */
export interface DevtoolsOptions {
  /** Puts a button in the page that opens the chart, with no other tool. Defaults to `false`. */
  panel?: boolean
}

export function checkOptions(options: DevtoolsOptions): void {
  const isValid =
    Object(options) === options &&
    Object.entries(options).every(
      ([name, value]) => name === 'panel' && ['boolean', 'undefined'].includes(typeof value),
    )
  if (isValid) return
  const unknown = Object(options) === options && Object.keys(options).find((it) => it !== 'panel')
  const cause = unknown ? `it has no option '${unknown}'` : 'the options are invalid'
  throw new TypeError(`[vue-lifetimes] devtools: ${cause}. Use { panel: true }, or leave them out.`)
}
