import fc from 'fast-check'
import { expect, it } from 'vitest'
import { findJsonError } from '../../devtools/tab/app/json-error'

it.each([
  ['', 'line 1, column 1: expected a value'],
  ['hello', 'line 1, column 1: expected a value'],
  ['[1, 2,]', 'line 1, column 7: expected a value'],
  ['{\n  "a": 1\n  "b": 2\n}', 'line 3, column 3: expected a comma or }'],
  ["{ 'a': 1 }", 'line 1, column 3: expected a name'],
  ['{ "a" 1 }', 'line 1, column 7: expected a colon'],
  ['"open', 'line 1, column 6: expected a closing "'],
  ['"C:\\dir"', 'line 1, column 4: expected an escape'],
  ['1 2', 'line 1, column 3: expected nothing more'],
])('says where %j stops being JSON', (json, message) => {
  expect(findJsonError(json)?.message).toContain(message)
})

it('finds an error in exactly what JSON.parse refuses', () => {
  const parses = (json: string) => {
    try {
      return JSON.parse(json) !== undefined
    } catch {
      return false
    }
  }
  const typo = fc.constantFrom('', ...'"\\,:[]{}0-.eu \n\t')
  fc.assert(
    fc.property(fc.json(), fc.nat(), fc.nat(1), typo, (json, place, cut, typed) => {
      const at = place % json.length
      const text = json.slice(0, at) + typed + json.slice(at + cut)
      expect(!findJsonError(text)).toBe(parses(text))
    }),
    { numRuns: 2000 },
  )
})
