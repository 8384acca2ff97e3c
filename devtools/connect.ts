import type { App } from 'vue'
import { setupDevtoolsPlugin } from './backend'
import { openPanel } from './inspector/panel'
import { Recorder } from './recording/recorder'
import { feedTab } from './tab/feed'

let connectedApps = 0

/** Starts recording at once, and adds the panel whenever devtools come to ask for it. */
export function connect(app: App): void {
  // Tells `useStateEffect`'s `debug` option that it need not point here.
  app.provide(Symbol.for('vue-lifetimes.devtools'), true)
  const recorder = new Recorder(app)
  const stopFeeding = feedTab(recorder)
  // Devtools keep handlers by id across all apps.
  const id = connectedApps++ ? `vue-lifetimes-${connectedApps}` : 'vue-lifetimes'
  let closePanel: (() => void) | undefined

  // A registry may be installed after this plugin.
  const { use, unmount } = app
  app.use = (...args: Parameters<App['use']>): App => {
    use(...args)
    recorder.follow()
    return app
  }
  app.unmount = (): void => {
    unmount()
    recorder.stop()
    stopFeeding()
    closePanel?.()
  }

  const descriptor = {
    id,
    app,
    label: 'Lifetimes',
    packageName: 'vue-lifetimes',
    logo: 'custom-ic-baseline-hourglass-empty',
  }
  setupDevtoolsPlugin(descriptor, (api) => {
    // The backend may set a plugin up twice.
    if (recorder.registry) closePanel ??= openPanel(api, app, id, recorder)
  })
}
