// Text that another library left. VueUse writes strings, numbers and dates bare, and the rest as JSON.

/** `isMigrating` says that the text may be of another type than today's default. */
export function readForeign(text: string, defaults: unknown, isMigrating: boolean): unknown {
  const isText = typeof defaults === 'string'
  const mayBeJson = isMigrating ? /^[{["]/ : /^"/
  if (isText && !mayBeJson.test(text)) return text
  const isNumeric = typeof defaults === 'number'
  if (isNumeric && /^(-?Infinity|NaN)$/.test(text)) return Number(text)
  try {
    const data = JSON.parse(text, (key, value: unknown) =>
      key === '__proto__' ? undefined : value,
    )
    // As a number, an id of 20 digits would lose some.
    return typeof data === 'number' && !isNumeric && String(data) !== text ? text : data
  } catch (cause) {
    const isObject = Object(defaults) === defaults && !isMigrating
    const isCutOff = !isText && (isObject ? /^[{[]/ : /^\[*(\{"|\[")/).test(text)
    const needsJson = !isMigrating && (isNumeric || typeof defaults === 'boolean')
    if (isCutOff || needsJson) throw cause
    return text
  }
}
