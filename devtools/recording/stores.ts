// The Pinia stores of the page's apps. The devtools import no Pinia, because an app may have none.
import { getCurrentScope, toRaw, type App, type EffectScope } from 'vue'
import { untracked } from '../../lib/core/vue/batch'
import { isWithin } from '../../lib/core/vue/effect-scope'

interface Store {
  $subscribe(callback: () => void, options: object): () => void
}

interface Pinia {
  state: { value: object }
  /** Private: the stores by id. */
  _s: Map<string, Store>
  /** Private: the plugins. */
  _p: { name: string }[]
}

const apps = new Set<App>()
const scopesOfStores = new WeakMap<Store, EffectScope | undefined>()

/** Returns a stop function. */
export function followStores(app: App): () => void {
  apps.add(app)
  return () => apps.delete(app)
}

const pinias = (): Pinia[] =>
  [...apps].flatMap((app) => (app.config.globalProperties as { $pinia?: Pinia }).$pinia ?? [])

/** The ids that have state, each with what would make a logout leave it even if it has the label. */
export const storesWithState = (): Map<string, string[]> =>
  new Map(
    pinias().flatMap((pinia) =>
      untracked(() => Object.keys(pinia.state.value)).map((id) => [id, obstaclesFor(id, pinia)]),
    ),
  )

function obstaclesFor(id: string, { _s: stores, _p: plugins }: Pinia): string[] {
  // The app has disposed it, or has yet to use what the server sent.
  if (!stores.has(id)) return ['has state, but is not in use']
  // A bundler may add a suffix to the name.
  const hasPlugin = plugins.some((it) => it.name.startsWith('labelStores'))
  return hasPlugin ? [] : ['lacks the label or the plugin labelStores']
}

/** The id of the store that the effect scope belongs to. */
export function storeBehind(effects: EffectScope): string | undefined {
  for (const [id, store] of pinias().flatMap((pinia) => [...pinia._s])) {
    const scope = scopeOf(toRaw(store))
    // Pinia's hot reload runs the new setup in a second store.
    if (scope && isWithin(effects, scope)) return id.replace(/^__hot:/, '')
  }
}

/** A store hides its effect scope, but `$subscribe` starts its watcher there. */
function scopeOf(store: Store): EffectScope | undefined {
  if (!scopesOfStores.has(store)) {
    const onTrack = (): unknown => scopesOfStores.set(store, getCurrentScope())
    store.$subscribe(() => {}, { detached: true, deep: false, onTrack })()
  }
  return scopesOfStores.get(store)
}
