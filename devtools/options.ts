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
  throw new TypeError(
    '[vue-lifetimes] devtools: the options are invalid. Use { panel: true }, or leave them out.',
  )
}
