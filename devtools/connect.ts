import type { App } from 'vue'
import { after } from '../lib/core/vue/app-hooks'
import { setupDevtoolsPlugin } from './backend'
import { openPanel } from './inspector/panel'
import { checkOptions, type DevtoolsOptions } from './options'
import { addPagePanel, releasePagePanel } from './panel/index'
import { Recorder } from './recording/recorder'
import { followStores } from './recording/stores'
import { feedTab } from './tab/feed'

let connectedApps = 0
const connected = new WeakSet<App>()

/** The Vite plugin and the app's own `use` may both come here. */
export function connect(app: App, options: DevtoolsOptions = {}): void {
  checkOptions(options)
  try {
    if (!connected.has(app)) record(app)
    connected.add(app)
    if (options.panel) addPagePanel(app)
  } catch (error) {
    console.warn('[vue-lifetimes] devtools: could not start. The app goes on without them.', error)
  }
}

/** Starts recording at once, and adds the inspector whenever devtools come to ask for it. */
function record(app: App): void {
  // Tells `useStateEffect`'s `debug` option that it need not point here.
  app.provide(Symbol.for('vue-lifetimes.devtools'), true)
  const forgetStores = followStores(app)
  const recorder = new Recorder(app)
  const stopFeeding = feedTab(recorder)
  // Devtools keep handlers by id across all apps.
  const id = connectedApps++ ? `vue-lifetimes-${connectedApps}` : 'vue-lifetimes'
  let closePanel: (() => void) | undefined

  // A registry may be installed after this plugin.
  after(app, 'use', () => recorder.follow())
  after(app, 'unmount', () => {
    recorder.stop()
    forgetStores()
    stopFeeding()
    releasePagePanel(app)
    closePanel?.()
  })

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
