import type { App, ObjectPlugin } from 'vue'
import { connect } from './connect'
import type { DevtoolsOptions } from './options'

export type { DevtoolsOptions }

declare const __VUE_PROD_DEVTOOLS__: boolean | undefined

/**
 * Adds the chart and the inspector to Vue DevTools, and with `panel` the chart to the page. It does
 * nothing on a server, and a production build drops it unless `__VUE_PROD_DEVTOOLS__` is on.
 *
 * @example
 * app.use(devtools, { panel: true })
 */
export const devtools: ObjectPlugin<[options?: DevtoolsOptions]> = {
  install(app: App, options?: DevtoolsOptions): void {
    if (
      (process.env.NODE_ENV !== 'production' ||
        (typeof __VUE_PROD_DEVTOOLS__ !== 'undefined' && __VUE_PROD_DEVTOOLS__)) &&
      typeof document !== 'undefined'
    ) {
      connect(app, options)
    }
  },
}
