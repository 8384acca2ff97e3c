import type { App } from 'vue'
import { listenToLogouts } from '../../lib/core/lifetime/logouts'
import {
  useRegistry,
  type KeyedOptions,
  type Registry,
  type RegistryEvent,
  type ScopeInfo,
} from '../../lib/index'
import { Namesakes, noteConsumer, scopeName } from '../names'
import type { Keep, LogoutReport } from '../tab/protocol'
import { Changes } from './changes'
import { History, type Entry } from './history'
import { forgetLastRun } from './last-values'
import { liteFeed } from './lite'
import { Lives } from './lives'
import { Logouts } from './logouts'
import { Stranded, type StrandedScope } from './stranded'
import type { Call } from './writers'

const RESETS_PER_SCOPE = 10

/** Follows an app's registry from install on, whether or not the devtools are open. */
export class Recorder {
  /** `undefined` once the app has unmounted. */
  registry: Registry | undefined
  history = new History()
  lives = new Lives()
  logouts = this.newLogouts()
  readonly changes = new Changes(() => this.liveScopes())
  /** How many events it has recorded. */
  count = 0
  /** Set by the panel. `detail` explains the event, and is absent for a call. */
  onEvent: ((event: RegistryEvent, detail?: string, call?: Call) => void) | undefined
  /** Set by the panel. */
  onLogout: ((report: LogoutReport) => void) | undefined
  private readonly resets = new WeakMap<ScopeInfo, Entry[]>()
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
    this.logouts = this.newLogouts()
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
    const stopListening = listenToLogouts((step, logout) => this.logouts.noteStep(step, logout))
    this.stopObserving = () => {
      stop()
      stopListening()
      liteFeed().listeners.delete(listener)
    }
  }

  private newLogouts(): Logouts {
    return new Logouts({
      scopes: () => this.liveScopes(),
      hasChanged: (scope) => this.changes.of(scope.id).length > 0,
      isOwn: (logout) => !!logout.reaches?.(this.app!._context.provides),
      onCleared: (scope, report) => this.lives.noteCleared(scope, report),
      onOver: (report) => this.onLogout?.(report),
    })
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

  /** Gives a function, so that a thousand keys are counted once. */
  keeps(): (scope: ScopeInfo) => Keep {
    const unusedKeys = new Map<number, number>()
    for (const { handleId, subscribers } of this.liveScopes())
      if (!subscribers) unusedKeys.set(handleId, (unusedKeys.get(handleId) ?? 0) + 1)
    return (scope) => {
      const { destroy, destroyAfter, maxUnused } = scope.options as KeyedOptions
      // A private scope ends with its provider, and lite keeps a scope in spite of `destroyAfter`.
      const hasGrace = !scope.provider && (destroy || !liteFeed().scopes.has(scope))
      return {
        lifetime: scope.lifetime,
        consumers: scope.subscribers,
        labels: [...scope.labels],
        clearedBy: scope.clearedBy,
        unusedSince: this.lives.add(scope).unusedSince,
        destroyAfter: hasGrace ? destroyAfter : undefined,
        maxUnused: scope.provider ? undefined : maxUnused,
        unusedKeys: unusedKeys.get(scope.handleId) ?? 0,
      }
    }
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
    if (type === 'subscribe') noteConsumer(event.consumer)
    const explanation = this.logouts.explain(event)
    const { detail } = explanation
    const entry = { number: ++this.count, time: Date.now(), type, scope: scopeName(scope), detail }
    this.history.add(entry)
    this.lives.note(event, explanation)
    this.strandedScopes.note(event, detail)
    if (type === 'reset') {
      this.resets.set(scope, [...this.resetsOf(scope), entry].slice(-RESETS_PER_SCOPE))
    }
    this.onEvent?.(event, detail)
  }
}
