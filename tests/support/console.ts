// Fails any test that logs a warning or an error which it did not take with `takeLogs`.
import { afterEach, expect } from 'vitest'

// In production mode Vite refuses Node's modules to a test with a DOM.
const { format } = process.getBuiltinModule('node:util')
const logs: string[] = []
console.warn = console.error = (...args) => void logs.push(format(...args))
// Vue's note that Suspense is experimental.
console.info = () => {}

export const takeLogs = () => logs.splice(0)

/** For a test that makes a slip on purpose: drops the warnings that name it. */
export const allowLogs = (text: string) =>
  void logs.push(...takeLogs().filter((line) => !line.includes(text)))

afterEach(() => {
  expect(takeLogs(), 'unexpected console output').toEqual([])
})
