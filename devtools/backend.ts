// The CommonJS build has backend.cjs in this file's place. Re-exports would leave it no file.
import * as api from '@vue/devtools-api'

export const addCustomTab: typeof api.addCustomTab = api.addCustomTab
export const onDevToolsClientConnected: typeof api.onDevToolsClientConnected =
  api.onDevToolsClientConnected
export const setupDevtoolsPlugin: typeof api.setupDevtoolsPlugin = api.setupDevtoolsPlugin
