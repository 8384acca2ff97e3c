import { definitionOf, type InternalHandle } from '../../core/handle/handle'
import type { AnyHandle } from '../../core/handle/types'
import { message, refuse } from '../../core/lifetime/errors'
import { HotModule, type Entry, type HotContext } from './hot-module'
import { hotReloadOf } from './swap'

export { HotModule } from './hot-module'
export { keepScopesThroughUpdates, type HotEvents } from './keep-scopes'

export type { HotContext }

/** What the evaluations of one file tell each other. */
interface Saves {
  /** The handles that the latest evaluation accepts updates for, in order. */
  latest?: Entry[]
  isEvaluating?: boolean
  /** An evaluation that throws leaves no callback behind, so the next has to update by itself. */
  lastThrew?: boolean
}

/**
 * Swaps a handle's composable when its file changes, keeping the consumers and the writable state.
 * The Vite plugin does this for every handle.
 *
 * @example
 * if (import.meta.hot) import.meta.hot.accept(acceptHMRUpdate(useCart, import.meta.hot))
 */
export function acceptHMRUpdate(
  handle: AnyHandle,
  hot: HotContext | undefined,
): (newModule: object | undefined) => void {
  if (process.env.NODE_ENV === 'production' || !hot) return () => {}
  const [own] = entriesOf([handle])
  if (!own) {
    const fix = 'Pass what defineShared, defineKeyed or useStateEffect returned.'
    refuse('acceptHMRUpdate', 'the first argument is not a handle', fix)
  }
  const module = HotModule.in(hot, 'vueLifetimesAccepted')
  const saves = ((hot.data ?? {}).vueLifetimesSaves ??= {}) as Saves
  const siblings = register(own, module, saves)

  return (newModule) => {
    // The old code stays until the next save.
    saves.lastThrew = !newModule
    if (!newModule) return
    const entries = saves.latest === siblings ? entriesOf(Object.values(newModule)) : saves.latest!
    const definition = definitionOf(handle)!
    const hadFailed = [...hotReloadOf(definition).scopes].some((scope) => scope.state === 'failed')
    module.update(entries)
    // Components may have failed along with the composable, and only their own reload mends that.
    if (!module.passOnUnreplaced(own.handle, entries, hot) && hadFailed) {
      hot.invalidate(message(definition.name, 'threw in the previous update'))
    }
  }
}

const entriesOf = (values: unknown[]): Entry[] =>
  values.flatMap((value) => {
    const definition = definitionOf(value)
    return definition ? { name: definition.name, handle: value as InternalHandle } : []
  })

function register(entry: Entry, module: HotModule, saves: Saves): Entry[] {
  hotReloadOf(definitionOf(entry.handle)!)
  if (!saves.isEvaluating) {
    const updatesItself = !saves.latest || saves.lastThrew
    const entries: Entry[] = (saves.latest = [])
    saves.isEvaluating = true
    // A module makes all its calls in one go.
    queueMicrotask(() => {
      saves.isEvaluating = false
      if (updatesItself) module.update(entries)
    })
  }
  saves.latest!.push(entry)
  return saves.latest!
}
