import { readFile } from 'node:fs/promises'
import { addDevServerHandler } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'

/** Three bars of the chart. An icon given by name would be fetched from the network. */
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<path d="M3 5h12M9 12h12M6 19h7" stroke="#1fa876" stroke-width="4" stroke-linecap="round"/></svg>`

interface Event {
  node: { res: { setHeader(name: string, value: string): void } }
}

/** Serves a text in development, and gives its address. */
function serve(name: string, type: string, read: () => string | Promise<string>): string {
  const route = `/__vue-lifetimes/${name}`
  const handler = ({ node }: Event): string | Promise<string> => {
    node.res.setHeader('Content-Type', `${type}; charset=utf-8`)
    return read()
  }
  // The mark by which h3 knows a handler of events.
  addDevServerHandler({ route, handler: Object.assign(handler, { __is_handler__: true }) as never })
  return route
}

/** Nuxt DevTools shows no inspector of Vue's, but it takes a page on a development route. */
export function addDevtoolsTab(nuxt: Nuxt): void {
  const page = new URL('../../devtools/tab.html', import.meta.url)
  const src = serve('chart', 'text/html', () => readFile(page, 'utf8'))
  const icon = serve('icon', 'image/svg+xml', () => ICON)
  const hook = nuxt.hook as (name: string, listener: (tabs: object[]) => void) => void
  hook('devtools:customTabs', (tabs) => {
    tabs.push({ name: 'vue-lifetimes', title: 'Scope chart', icon, view: { type: 'iframe', src } })
  })
}
