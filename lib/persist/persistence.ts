// One registry's stored state: who has which key, and what resets and other tabs do to them.
import {
  definitionOfScope,
  extensionNamed,
  type Extension,
  type Wipe,
} from '../core/handle/extension'
import { nextId } from '../core/lifetime/context'
import { fail, message } from '../core/lifetime/errors'
import { dependentsOf } from '../core/lifetime/graph'
import { isInHotCascade } from '../core/lifetime/hot-cascade'
import type { Logout, LogoutStep } from '../core/lifetime/logouts'
import { reportToApp } from '../core/lifetime/notify'
import { dependentsFirst } from '../core/lifetime/order'
import { updatePause } from '../core/lifetime/pause'
import type { Host, RegistryState, Reset, Run, Scope } from '../core/lifetime/records'
import { Binding } from './binding'
import type { Claim, Entry } from './entry'
import { Erasing, ownerOf } from './erasing'
import { RESET_ALL_KEY, resetKey, suffixOf, type ResetRecord } from './format'
import { Generations } from './generations'
import type { StoringRun } from './integration'
import { KeyedEntries } from './keyed-entries'
import { Logouts } from './logouts'
import { hearOlderLogouts, membersForOlderCopy } from './older-copy'
import type { Services } from './services'
import { isOutage, Storages, type Failure, type WebStorages } from './storages'
import type { Listener, Message } from './tabs'
import type { PersistenceOptions, PersistOptions, PersistStorage } from './types'

export const NAME = 'persistence'

/** Where a persistence is installed. */
export interface Site {
  host: Host
  registry(): RegistryState
  web(): WebStorages
}

export class Persistence implements Extension, Listener, Services {
  readonly name = NAME
  readonly prefix: string
  readonly generations: Generations
  readonly storages: Storages
  readonly erasing: Erasing
  readonly logouts: Logouts
  private readonly keyed = new KeyedEntries(this)
  tell: (message: Message) => void = () => {}
  /** Who has taken each key on this page, but for keyed scopes that have left, and the runs that have one now. */
  private readonly claims = new Map<string, Claim>()
  private readonly live = new Map<string, Binding>()
  /** While the page hydrates: the scopes whose watchers must not see stored values go and return. */
  private hidden: Set<Scope> | undefined
  /** For each logout that is erasing: gives the removals that have failed. */
  private readonly failures = new Map<string, () => Failure[]>()
  private hasReportedOutage = false
  private readonly hearOlderLogout = hearOlderLogouts(this)

  constructor(
    main: PersistStorage,
    options: PersistenceOptions,
    private readonly site: Site,
  ) {
    const prefix = (this.prefix = options.prefix ?? '')
    const onError = (what: string, cause: unknown): void => this.report(undefined, what, cause)
    const onRemoved = (key: string): void => this.tell({ key })
    // For other labels, the record in `localStorage` comes soon enough.
    const synced = options.syncLabels?.flatMap((label) => [resetKey(label), RESET_ALL_KEY])
    const onReset = (key: string, record: ResetRecord): void => {
      if (synced?.includes(key)) this.tell({ key, record })
    }
    this.generations = new Generations(prefix, () => site.web().localStorage, onReset)
    this.storages = new Storages(main, prefix, site.web, { onRemoved, onError })
    this.erasing = new Erasing(this.storages, this.generations)
    this.logouts = new Logouts(options, this.generations, this.erasing, { ...site, onError })
    Object.assign(this, membersForOlderCopy(this))
  }

  /** Of two in one registry, the first serves. */
  get isInUse(): boolean {
    return extensionNamed(this.site.registry(), NAME) === this
  }

  bind(run: Run, ownKey: string, state: object, options: PersistOptions): Binding {
    const entry = this.entryFor(run.scope, ownKey, options.storage)
    if (suffixOf(run.scope.slot)) this.keyed.note(entry, this.prefix + ownKey, options.maxAge)
    const binding = new Binding(run, state, entry, this, options)
    this.live.set(entry.key, binding)
    return binding
  }

  /** Gives a key to a scope. Throws if another handle has it. */
  entryFor(scope: Scope, ownKey: string, storage = this.storages.main): Entry {
    const key = this.prefix + ownKey + suffixOf(scope.slot)
    const definition = definitionOfScope(scope)
    const known = this.claims.get(key)
    // Without hot reload, a saved file defines its handle anew.
    const isSuccessor =
      known && definition.id > known.claimedAt && definition.name === known.definition.name
    if (known && (this.live.has(key) || (known.definition !== definition && !isSuccessor))) {
      const fix = process.env.NODE_ENV !== 'production' && 'Give each a key of its own.'
      const other = known.definition.name ?? 'another handle'
      fail(definition.name, `'${key}' is already stored by ${other}`, fix)
    }
    const { labels = [] } = definition.options
    const claim = {
      definition,
      slot: scope.slot,
      claimedAt: nextId(),
      labels,
      owner: ownerOf(definition),
    }
    this.claims.set(key, claim)
    return Object.assign(this.storages.entry(storage, key), { claim })
  }

  release(key: string): void {
    this.live.delete(key)
  }

  forget(entry: Entry, claim: Claim): void {
    if (entry.claim !== claim || !suffixOf(claim.slot)) return
    if (this.claims.get(entry.key) === claim) this.claims.delete(entry.key)
    entry.claim = undefined
    this.storages.forget(entry)
  }

  report(scope: Scope | undefined, what: string, cause: unknown): void {
    if (isOutage(cause) && this.hasReportedOutage) return
    this.hasReportedOutage ||= isOutage(cause)
    const text = message(scope ? scope.blueprint.name : NAME, `${what}: ${cause}`)
    const error = new Error(text, { cause })
    scope?.registry.observer?.emit(scope, 'error', { error })
    reportToApp(this.site, error, NAME)
  }

  // The registry's events

  onWipe(wipe: Wipe): void {
    const isDisposal = 'isDisposal' in wipe && wipe.isDisposal
    if (process.env.NODE_ENV !== 'production' && isInHotCascade()) return
    if (!this.isInUse || isDisposal) return
    if (!this.hearOlderLogout(wipe)) this.logouts.onWipe(wipe)
    this.keyed.erase(wipe)
  }

  onLogout(step: LogoutStep, logout: Logout): void {
    // This step tries again what the first could not erase.
    if (step.type === 'restart') this.failures.set(logout.label, this.storages.collectFailures())
    if (this.isInUse) this.logouts.onLogout(step, logout)
    if (step.type !== 'end') return
    this.writeAll()
    step.pending.push(this.finishErasing(logout))
  }

  private async finishErasing({ label, isFollowed }: Logout): Promise<void> {
    const takeFailures = this.failures.get(label)
    this.failures.delete(label)
    await this.storages.whenErased()
    const [failure] = takeFailures?.() ?? []
    if (!failure || isFollowed) return
    const { what, cause } = failure
    throw new Error(message('clearLabel', `${what}: ${cause}`), { cause })
  }

  onReset({ run }: Scope, reset: Reset): void {
    if (!this.isInUse || reset.reason === 'hmr') return
    if (process.env.NODE_ENV !== 'production' && isInHotCascade()) return
    for (const binding of (run as StoringRun).stored ?? []) binding.onReset(reset)
  }

  // Other tabs, and the page itself

  onOutsideChange(key?: string | null, record?: ResetRecord): void {
    if (record) this.generations.hear(key!, record)
    const binding = key && !record ? this.live.get(key) : undefined
    if (!binding) this.onWake()
    else this.logouts.check()
    for (const it of key ? [binding] : [...this.live.values()]) it?.read()
  }

  onWake(): void {
    if (!this.isInUse) return
    // Not at once: after another tab's `clear()`, a newer record may be on its way.
    if (this.generations.isIncomplete) this.erasing.sweepSoon()
    this.logouts.check()
    for (const binding of [...this.live.values()]) binding.readIfOutdated()
  }

  onHide(isLeaving: boolean): void {
    this.writeAll()
    this.storages.saveIndex()
    this.generations.restore()
    if (!isLeaving) return
    this.logouts.onPageHide()
    this.erasing.purge()
  }

  private writeAll(): void {
    for (const binding of [...this.live.values()]) binding.write()
  }

  // Hydration

  isHydrating(): boolean {
    return !!this.hidden
  }

  pauses(scope: Scope): boolean {
    return !!this.hidden?.has(scope)
  }

  showServerValues(): void {
    const bindings = [...this.live.values()]
    const changing = bindings.filter((it) => it.shown.isStored).map((it) => it.run.scope)
    this.hidden = new Set(dependentsFirst(changing, dependentsOf))
    this.hidden.forEach(updatePause)
    for (const { shown } of bindings) shown.hide()
  }

  showStoredValues(): void {
    const paused = this.hidden
    this.hidden = undefined
    for (const binding of [...this.live.values()]) binding.reveal()
    paused?.forEach(updatePause)
  }
}
