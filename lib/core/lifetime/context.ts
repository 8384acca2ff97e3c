import { isAppMounted, isServerRendered } from '../vue/app'
import { perVue } from '../vue/effect-scope'
import type { Frame, Host, RegistryState, Scope, Slot } from './records'

interface Context {
  /** The frames that are executing, outermost first. */
  frames: Frame[]
  /** Each watcher of a run, with the frame in which its getter last ran. */
  watcherFrames: WeakMap<object, Frame>
  /** Work that waits for the outermost `batch`. */
  deferred?: (() => void)[]
  /** The page's default registry. */
  page?: RegistryState
  /** What serves calls from outside any app, oldest first. Empty on a server. */
  installed: RegistryState[]
  /** Names the registry of the server request that is executing, or with `null` refuses the call. */
  findRequest?(situation: object): RegistryState | undefined | null
  lastId: number
}

// Copies of the package meet under these keys and use each other's records.
// Raise the number, here and in `cellKey`, when the shape of a record changes.
export const recordKey: unique symbol = Symbol.for('vue-lifetimes.2')
export const subtreesKey: unique symbol = Symbol.for('vue-lifetimes.2.subtrees')

export const context = (perVue[recordKey] ??= {
  frames: [],
  watcherFrames: new WeakMap(),
  installed: [],
  lastId: 0,
}) as Context

export const nextId = (): number => ++context.lastId

export const newSlot = (): Slot => '#' + nextId()

/** The page's default registry, and those that its apps have installed. */
export const pageRegistries = (): RegistryState[] => [context.page ?? [], context.installed].flat()

export const hasDom = (): boolean => typeof document !== 'undefined'

/** Whether the server renderer has taken up the app. */
export const isRendering = (host: Host): boolean => isServerRendered(host.provides)

/** A custom renderer has no DOM either, but it mounts its app. */
export const isOnServer = ({ host, registry }: Pick<Scope, 'host' | 'registry'>): boolean =>
  isRendering(host) || !(hasDom() || isAppMounted(host.app) || registry.actsAsPage)
