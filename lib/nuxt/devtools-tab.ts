import { readFile } from 'node:fs/promises'
import { addDevServerHandler } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'

const ROUTE = '/__vue-lifetimes'

interface Event {
  node: { res: { setHeader(name: string, value: string): void } }
}

/** Nuxt DevTools shows no inspector of Vue's, but it takes a page on a development route. */
export function addDevtoolsTab(nuxt: Nuxt): void {
  const handler = ({ node }: Event): Promise<string> => {
    node.res.setHeader('Content-Type', 'text/html; charset=utf-8')
    return readFile(new URL('../../devtools/tab.html', import.meta.url), 'utf8')
  }
  // The mark by which h3 knows a handler of events.
  addDevServerHandler({
    route: ROUTE,
    handler: Object.assign(handler, { __is_handler__: true }) as never,
  })
  const hook = nuxt.hook as (name: string, listener: (tabs: object[]) => void) => void
  hook('devtools:customTabs', (tabs) => {
    tabs.push({
      name: 'vue-lifetimes',
      title: 'Lifetimes',
      icon: 'carbon:hourglass',
      view: { type: 'iframe', src: ROUTE },
    })
  })
}
