// In a cached page, `() => [user.value, route.params.id]` gives another page's id. To follow that
// key to the next user would load something that no page has asked for.
import type { Ref } from 'vue'
import { untracked } from '../../core/vue/batch'
import { dependsOn, type Reader } from '../../core/vue/readers'
import type { KeyHold } from './integration'

/** Whether the key has changed, and comes from the route. `probe` has read `hasMovedOn`. */
export function hasMovedWithRoute(hold: KeyHold, probe: Reader): boolean {
  const globals: { $router?: { currentRoute?: Ref } } | undefined =
    hold.scope?.host.app?.config.globalProperties
  const route = globals?.$router?.currentRoute
  return !!route && untracked(() => hold.hasMovedOn()) && dependsOn(probe, route)
}
