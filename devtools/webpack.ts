// The entry for webpack, where nothing defines Vue's flags unless the user does. An undefined flag
// cannot be folded away, so a plain condition would keep the devtools in every production build.
import type { App, ObjectPlugin } from 'vue'
import { connect } from './connect'
import type { DevtoolsOptions } from './options'

declare const __VUE_PROD_DEVTOOLS__: boolean | undefined

export const devtools: ObjectPlugin<[options?: DevtoolsOptions]> = {
  install(app: App, options?: DevtoolsOptions): void {
    if (typeof document === 'undefined') return
    if (process.env.NODE_ENV !== 'production') connect(app, options)
    else if (typeof __VUE_PROD_DEVTOOLS__ !== 'undefined' && __VUE_PROD_DEVTOOLS__) {
      // A defined flag makes this one file. Otherwise it is a pattern, of which all is excluded.
      const asked = import(
        /* webpackMode: "eager", webpackExclude: /./ */ `./asked-${!!__VUE_PROD_DEVTOOLS__}.js`
      ) as Promise<{ connect: typeof connect }>
      void asked.then((module) => module.connect(app, options))
    }
  },
}
