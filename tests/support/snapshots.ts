import { parse, stringify } from 'devalue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { dehydrate, hydrate } from 'vue-lifetimes/ssr'

/** What a server that did `work` would send. */
export function serve(work: () => unknown, options?: object) {
  const server = createRegistry()
  server.run(work)
  return stringify(dehydrate(server, options))
}

/** The `run` of a browser's registry that has received it. */
export function receive(sent: string) {
  const browser = createRegistry()
  hydrate(browser, parse(sent))
  return browser.run
}

export const named = <T>(composable: () => T, options = {}) =>
  defineShared(composable, { name: 'it', ...options })
