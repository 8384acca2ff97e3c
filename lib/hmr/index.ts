export { acceptHMRUpdate, type HotContext } from './accept'
export { HotModule } from './hot-module'
