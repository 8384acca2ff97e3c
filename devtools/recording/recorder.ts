import type { App } from 'vue'
import { useRegistry, type Registry, type RegistryEvent, type ScopeInfo } from '../../lib/index'
import { Namesakes, scopeName } from '../names'
import { Changes } from './changes'
import { explain, History, type Entry } from './history'
import { forgetLastRun } from './last-values'
import { liteFeed } from './lite'
import { Lives } from './lives'
import { Stranded, type StrandedScope } from './stranded'
import type { Call } from './writers'

const RESETS_PER_SCOPE = 10
/** One `clearLabel` may restart a thousand scopes, and one look for the others is enough. */
const LOOK_MS = 250

/** Follows an app's registry from install on, whether or not the devtools are open. */
export class Recorder {
  /** `undefined` once the app has unmounted. */
  registry: Registry | undefined
  history = new History()
  lives = new Lives()
  readonly changes = new Changes(() => this.liveScopes())
  /** How many events it has recorded. */
  count = 0
  /** Set by the panel. `detail` explains the event, and is absent for a call. */
  onEvent: ((event: RegistryEvent, detail?: string, call?: Call) => void) | undefined
  private readonly resets = new WeakMap<ScopeInfo, Entry[]>()
  private lookedAt = 0
  private namesakes = new Namesakes()
  private strandedScopes = new Stranded()
  private stopObserving: (() => void) | undefined

  constructor(private app: App | undefined) {
    this.follow()
  }

  /** Moves to the app's registry, if that has changed. */
  follow(): void {
    const registry = this.app?.runWithContext(useRegistry)
    if (registry === this.registry) return
    this.stopObserving?.()
    this.registry = registry
    this.history = new History()
    this.lives = new Lives()
    this.namesakes = new Namesakes()
    this.strandedScopes = new Stranded()
    for (const scope of this.liveScopes()) {
      this.namesakes.add(scope)
      this.lives.add(scope)
    }
    this.changes.restart()
    if (!registry) return
    const listener = (event: RegistryEvent): void => this.record(event)
    const stop = registry.observe(listener)
    liteFeed().listeners.add(listener)
    this.stopObserving = () => {
      stop()
      liteFeed().listeners.delete(listener)
    }
  }

  private liveScopes(): ScopeInfo[] {
    return this.registry ? [...this.registry.scopes(), ...liteFeed().scopes] : []
  }

  stop(): void {
    this.app = undefined
    this.follow()
  }

  scopes(): ScopeInfo[] {
    this.follow()
    return this.liveScopes()
  }

  stranded(): StrandedScope[] {
    return this.strandedScopes.list((id) => {
      const life = this.lives.all.get(id)
      return !!life && life.end === undefined
    })
  }

  /** The scopes with these ids that can still be reset: the live ones, and the failed. */
  find(ids: number[]): ScopeInfo[] {
    const wanted = new Set(ids)
    const failed = this.stranded().flatMap((it) => (it.failed && it.scope.deref()) || [])
    return [...failed, ...this.scopes()].filter((scope) => wanted.has(scope.id))
  }

  /** Oldest first. */
  resetsOf(scope: ScopeInfo): Entry[] {
    return this.resets.get(scope) ?? []
  }

  private record(event: RegistryEvent): void {
    const call = this.changes.note(event)
    // Renders make calls all the time, and would push everything else out of the history.
    if (event.type === 'call') return this.onEvent?.(event, undefined, call)
    const { type, scope } = event
    if (type === 'create') this.namesakes.add(scope)
    if (type === 'dispose') this.namesakes.remove(scope)
    if (type === 'reset' && event.reason === 'hmr') forgetLastRun(scope.id)
    const detail = explain(event)
    const entry = { number: ++this.count, time: Date.now(), type, scope: scopeName(scope), detail }
    this.history.add(entry)
    this.lives.note(event, detail)
    if (type === 'reset' && event.trace && Date.now() - this.lookedAt > LOOK_MS) {
      this.lookedAt = Date.now()
      this.lives.noteCleared(this.liveScopes())
    }
    this.strandedScopes.note(event, detail)
    if (type === 'reset') {
      this.resets.set(scope, [...this.resetsOf(scope), entry].slice(-RESETS_PER_SCOPE))
    }
    this.onEvent?.(event, detail)
  }
}
