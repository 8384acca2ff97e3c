import { isAppMounted, isServerRendered } from '../vue/app'
import { hasDom } from './context'
import type { Host, Scope } from './records'

/** Whether the server renderer has taken up the app. */
export const isRendering = (host: Host): boolean => isServerRendered(host.provides)

/** A custom renderer has no DOM either, but it mounts its app. */
export const isOnServer = ({ host, registry }: Pick<Scope, 'host' | 'registry'>): boolean =>
  isRendering(host) || !(hasDom() || isAppMounted(host.app) || registry.actsAsPage)
