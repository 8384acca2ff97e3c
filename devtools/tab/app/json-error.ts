// Each browser words the error of `JSON.parse` differently, and some give no position.

const SPACE = /[ \t\n\r]*/y
// eslint-disable-next-line no-control-regex -- JSON allows none of them in a text.
const TEXT_BODY = /(?:[^"\\\u0000-\u001f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*/y
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y

export interface JsonError {
  offset: number
  message: string
}

/** The first place where the text stops being JSON, if there is one. */
export function findJsonError(json: string): JsonError | undefined {
  let offset = 0
  let expected = ''

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = offset
    const isThere = pattern.test(json)
    if (isThere) offset = pattern.lastIndex
    return isThere
  }

  function take(character: string): boolean {
    skip(SPACE)
    const isThere = json[offset] === character
    if (isThere) offset++
    return isThere
  }

  function fail(wanted: string): false {
    expected = wanted
    return false
  }

  function restOfText(): boolean {
    skip(TEXT_BODY)
    if (json[offset] === '\\') return fail('an escape such as \\n or \\\\')
    return skip(/"/y) || fail('a closing "')
  }

  function items(item: () => boolean, end: string): boolean {
    if (take(end)) return true
    do {
      if (!item()) return false
    } while (take(','))
    return take(end) || fail(`a comma or ${end}`)
  }

  function member(): boolean {
    if (!take('"')) return fail('a name in "double quotes"')
    return restOfText() && (take(':') || fail('a colon')) && value()
  }

  function value(): boolean {
    if (take('"')) return restOfText()
    if (take('[')) return items(value, ']')
    if (take('{')) return items(member, '}')
    return skip(LITERAL) || fail('a value, such as 1, true or "text in double quotes"')
  }

  if (value() && skip(SPACE) && (offset === json.length || fail('nothing more'))) return
  const lines = json.slice(0, offset).split('\n')
  const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`
  return { offset, message: `Not JSON at ${place}: expected ${expected}.` }
}
