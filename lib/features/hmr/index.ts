export { acceptHMRUpdate, type HotContext } from './accept'
export { HotModule } from './hot-module'
export { keepScopesThroughUpdates, type HotEvents } from './keep-scopes'
